#include "gridfront/problems/bidding/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridfront/problems/bidding/kernel.hpp"

namespace gridfront::detail::problems::bidding {
namespace {

/// A pumped unit runs where its share of a mode reaches `threshold`, at its mean power while it does.
std::vector<double> with_plan(const BidCode& code, const RelaxedBids& relaxed, double threshold) {
  std::vector<double> genes = relaxed.genes;
  for (std::size_t store = 0; store < code.bidder.stores.size(); ++store) {
    for (std::size_t step = 0; step < code.market.horizon.steps; ++step) {
      double& kw = genes[code.plan_gene(store, step)] = 0;
      for (std::size_t s = 0; s < code.market.scenarios.size(); ++s)
        kw += code.market.scenarios[s].probability * genes[code.flow_gene(s, store, step)];
      if (!code.bidder.stores[store].is_pumped()) continue;
      const double mode = relaxed.modes[code.plan_gene(store, step)];
      const Mode& curve = mode > 0 ? code.bidder.fleet.stores[store].charge : code.bidder.fleet.stores[store].discharge;
      kw = std::abs(mode) < threshold
               ? 0
               : std::copysign(std::clamp(std::abs(kw), std::max(curve.min_kw(), 1e-100), curve.max_kw()), mode);
    }
  }
  return genes;
}

/// With the plan as repair leaves it, and the flows that the hourly encoding gives to that and the bids.
std::vector<double> with_followed_bids(const BidCode& code, std::vector<double> genes) {
  const std::span<const double> hourly = genes;
  std::vector<double> profits(code.market.scenarios.size());
  BidOperation operation;
  run_bidder({code.market, code.bidder, BidEncoding::hourly}, {&hourly, 1}, {&profits, 1}, &operation);
  for (std::size_t store = 0; store < code.bidder.stores.size(); ++store)
    std::ranges::copy(operation.planned_kw[store], &genes[code.plan_gene(store, 0)]);
  for (std::size_t s = 0; s < profits.size(); ++s) {
    for (std::size_t store = 0; store < code.bidder.stores.size(); ++store)
      std::ranges::copy(operation.scenarios[s].power_kw[store], &genes[code.flow_gene(s, store, 0)]);
  }
  return genes;
}

}  // namespace

std::vector<double> round_bids(const Market& market, const Bidder& bidder, const RelaxedBids& relaxed) {
  const BidCode code{market, bidder, BidEncoding::full};
  std::vector<std::vector<double>> trials = {with_plan(code, relaxed, 0.5)};
  if (std::ranges::all_of(relaxed.modes, [](double mode) { return std::abs(mode - std::round(mode)) < 1e-6; }))
    return trials.front();
  trials.clear();
  for (const double threshold : {0.1, 0.2, 0.35, 0.5, 0.7})
    trials.push_back(with_followed_bids(code, with_plan(code, relaxed, threshold)));
  std::vector<std::vector<double>> profits(trials.size(), std::vector<double>(market.scenarios.size()));
  run_bidder(code, std::vector<std::span<const double>>(trials.begin(), trials.end()), profits);
  const std::vector<double> probabilities = market.probabilities();
  const auto best = std::ranges::max_element(profits, {}, [&](const std::vector<double>& each) {
    return std::inner_product(each.begin(), each.end(), probabilities.begin(), 0.0);
  });
  return trials[static_cast<std::size_t>(best - profits.begin())];
}

}  // namespace gridfront::detail::problems::bidding
