#include "gridfront/problems/bidding/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridfront/problems/bidding/kernel.hpp"

namespace gridfront::detail::problems::bidding {
namespace {

/// Returns the relaxation's genes with the planned powers filled in: each store's expected power over the scenarios. A
/// pumped unit is off where the magnitude of its relaxed mode is below `threshold`, and is otherwise held within the
/// power limits of that mode.
std::vector<double> with_plan(const BidGeneLayout& layout, const RelaxedBids& relaxed, double threshold) {
  // The sign of a planned power carries the mode, so a running unit must not plan exactly 0.
  constexpr double min_running_kw = 1e-100;
  std::vector<double> genes = relaxed.genes;
  for (std::size_t store = 0; store < layout.bidder.stores.size(); ++store) {
    for (std::size_t step = 0; step < layout.market.horizon.steps; ++step) {
      double& kw = genes[layout.plan_gene(store, step)] = 0;
      for (std::size_t s = 0; s < layout.market.scenarios.size(); ++s)
        kw += layout.market.scenarios[s].probability * genes[layout.flow_gene(s, store, step)];
      if (!layout.bidder.stores[store].is_pumped()) continue;
      const double mode = relaxed.modes[layout.plan_gene(store, step)];
      const Mode& curve =
          mode > 0 ? layout.bidder.fleet.stores[store].charge : layout.bidder.fleet.stores[store].discharge;
      kw =
          std::abs(mode) < threshold
              ? 0
              : std::copysign(std::clamp(std::abs(kw), std::max(curve.min_kw(), min_running_kw), curve.max_kw()), mode);
    }
  }
  return genes;
}

/// Simulates the genes in the hourly encoding, where the stores follow the bids. Returns them with the repaired plan
/// and the storage powers from that simulation.
std::vector<double> with_followed_bids(const BidGeneLayout& layout, std::vector<double> genes) {
  const std::span<const double> hourly = genes;
  std::vector<double> profits(layout.market.scenarios.size());
  BidOperation operation;
  simulate_bidder({layout.market, layout.bidder, BidEncoding::hourly}, {&hourly, 1}, {&profits, 1}, &operation);
  for (std::size_t store = 0; store < layout.bidder.stores.size(); ++store)
    std::ranges::copy(operation.planned_kw[store], &genes[layout.plan_gene(store, 0)]);
  for (std::size_t s = 0; s < profits.size(); ++s) {
    for (std::size_t store = 0; store < layout.bidder.stores.size(); ++store)
      std::ranges::copy(operation.scenarios[s].power_kw[store], &genes[layout.flow_gene(s, store, 0)]);
  }
  return genes;
}

}  // namespace

std::vector<double> round_bids(const Market& market, const Bidder& bidder, const RelaxedBids& relaxed) {
  // A mode this near to a whole number counts as whole. It must exceed the error in a solver's solution.
  constexpr double integrality_tolerance = 1e-6;
  // A heuristic grid. It leans low because a unit at part load can have a small relaxed mode.
  constexpr std::array rounding_thresholds = {0.1, 0.2, 0.35, 0.5, 0.7};
  const BidGeneLayout layout{market, bidder, BidEncoding::full};
  std::vector<std::vector<double>> trials = {with_plan(layout, relaxed, 0.5)};
  if (std::ranges::all_of(relaxed.modes,
                          [](double mode) { return std::abs(mode - std::round(mode)) < integrality_tolerance; }))
    return trials.front();
  trials.clear();
  for (const double threshold : rounding_thresholds)
    trials.push_back(with_followed_bids(layout, with_plan(layout, relaxed, threshold)));
  std::vector<std::vector<double>> profits(trials.size(), std::vector<double>(market.scenarios.size()));
  simulate_bidder(layout, std::vector<std::span<const double>>(trials.begin(), trials.end()), profits);
  const std::vector<double> probabilities = market.probabilities();
  const auto best = std::ranges::max_element(profits, {}, [&](const std::vector<double>& each) {
    return std::inner_product(each.begin(), each.end(), probabilities.begin(), 0.0);
  });
  return trials[static_cast<std::size_t>(best - profits.begin())];
}

}  // namespace gridfront::detail::problems::bidding
