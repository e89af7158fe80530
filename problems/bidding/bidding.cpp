#include "gridfront/problems/bidding/bidding.hpp"

#include <numeric>

#include "gridfront/problems/bidding/checker.hpp"
#include "gridfront/problems/bidding/description.hpp"
#include "gridfront/problems/bidding/equations.hpp"
#include "gridfront/problems/bidding/trace.hpp"
#include "gridfront/problems/common/traces.hpp"
#include "gridfront/problems/uncertainty/risk.hpp"

namespace gridfront::detail::problems::bidding {
namespace {

std::vector<Variable> bid_variables(const Market& market, BidEncoding encoding) {
  std::vector<Variable> all;
  for (const Bidder& bidder : market.bidders) BidGeneLayout{market, bidder, encoding}.add_variables(all);
  return all;
}

}  // namespace

std::span<const Objective> bidding_objectives() {
  static const std::vector<Objective> known = {{"expected_profit", "currency", Sense::maximise},
                                               {"cvar", "currency", Sense::maximise}};
  return known;
}

Bidding::Bidding(std::shared_ptr<const Market> market, BidEncoding encoding, Setup setup)
    : PlanningProblem(bid_variables(*market, encoding), std::move(setup)),
      market_(std::move(market)),
      encoding_(encoding) {}

std::vector<PlanningProblem::Evaluation> Bidding::score(std::span<const Genes> candidates) const {
  std::vector<std::vector<double>> profits(candidates.size(), std::vector<double>(market_->scenarios.size()));
  std::vector<Genes> rest(candidates.begin(), candidates.end());
  for (const Bidder& bidder : market_->bidders) {
    const BidGeneLayout layout{*market_, bidder, encoding_};
    simulate_bidder(layout, rest, profits);
    for (Genes& genes : rest) genes = genes.subspan(layout.size());
  }
  const std::vector<double> probabilities = market_->probabilities();
  std::vector<Evaluation> evaluations(candidates.size());
  for (std::size_t i = 0; i < evaluations.size(); ++i) {
    evaluations[i].scores = {std::inner_product(probabilities.begin(), probabilities.end(), profits[i].begin(), 0.0),
                             -tail_mean(divided(profits[i], -1), probabilities, market_->tail)};
  }
  return evaluations;
}

Bidding::Outcome Bidding::operate(Genes genes) const {
  Outcome outcome{{}, {}, std::vector<double>(market_->scenarios.size())};
  for (const Bidder& bidder : market_->bidders) {
    const BidGeneLayout layout{*market_, bidder, encoding_};
    simulate_bidder(layout, {&genes, 1}, {&outcome.profits.emplace_back(outcome.totals.size()), 1},
                    &outcome.bidders.emplace_back());
    std::ranges::transform(outcome.totals, outcome.profits.back(), outcome.totals.begin(), std::plus());
    genes = genes.subspan(layout.size());
  }
  return outcome;
}

std::vector<PlanningProblem::ScenarioResult> Bidding::scenario_results(Genes genes) const {
  const Outcome outcome = operate(genes);
  std::vector<ScenarioResult> all;
  for (std::size_t s = 0; s < outcome.totals.size(); ++s)
    all.push_back({market_->scenarios[s],
                   bid_trace(*market_, s, outcome.bidders),
                   bid_balances(*market_, s, outcome.bidders),
                   {{outcome.totals[s], outcome.totals[s]}}});
  return all;
}

Audit Bidding::check(Genes genes) const {
  return check_bids(*market_, operate(genes).bidders);
}

Design Bidding::design(Genes genes) const {
  return bid_design(*market_, operate(genes));
}

ExactModel Bidding::exact_model() const {
  return bid_equations(*this);
}

std::unique_ptr<Problem> Bidding::exact_form() const {
  return std::make_unique<Bidding>(market_, BidEncoding::full, setup().objectives_only());
}

}  // namespace gridfront::detail::problems::bidding
