#include "gridfront/problems/hub/rounding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "gridfront/framework/solution.hpp"
#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {
namespace {

std::vector<double> hourly_genes(const HubModel& hub, std::span<const double> rule_genes) {
  std::vector<double> genes(rule_genes.begin(), rule_genes.begin() + static_cast<std::ptrdiff_t>(hub.part_count()));
  for (const HubOperation& operation : operate_hub({hub, false}, rule_genes)) {
    for (std::size_t step = 0; step < operation.dumped_kw.size(); ++step) {
      for (std::size_t i = 0; i < hub.converters.size(); ++i)
        genes.push_back(operation.parts[i].fed_kw[hub.converters[i].carrier][step]);
      for (std::size_t i = 0; i < hub.chps.size(); ++i) {
        const HubOperation::Part& part = operation.parts[hub.chp_part(i)];
        genes.insert(genes.end(), {part.fed_kw[electricity][step], part.fed_kw[heat][step]});
        if (hub.may_switch_off) genes.push_back(part.running[step]);
      }
      for (std::size_t i = 0; i < hub.stores.size(); ++i)
        genes.push_back(-operation.parts[hub.store_part(i)].fed_kw[hub.stores[i].carrier][step]);
    }
  }
  return genes;
}

/// The imbalance, the energy not served beyond what is allowed, and the cost; less is better, in that order.
using Rank = std::array<double, 3>;

std::pair<Rank, std::size_t> best_of(const HubCode& code, const std::vector<std::vector<double>>& trials,
                                     double allowed_kwh) {
  const std::vector<HubTotals<double>> years =
      run_hub(code, std::vector<std::span<const double>>(trials.begin(), trials.end()));
  std::vector<std::pair<Rank, std::size_t>> ranks(trials.size());
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const auto scores = hub_scores<double>(code.hub, trials[i], years[i], code.hub.finance.annuity_factor());
    ranks[i] = {{years[i].imbalance_kwh, std::max(0.0, scores[1] - allowed_kwh), scores[0]}, i};
  }
  return std::ranges::min(ranks);
}

/// The designs with up to two units more or less of one type that produces, or of two. The plain rule has no use for
/// stores.
std::vector<std::vector<double>> neighbours_of(const HubModel& hub, std::span<const double> genes) {
  constexpr std::array changes = {1.0, -1.0, 2.0, -2.0};
  std::vector<std::vector<double>> designs;
  for (std::size_t one = 0; one < changes.size() * hub.store_part(0); ++one) {
    for (std::size_t other = 0; other <= one; ++other) {
      std::vector<double>& design =
          designs.emplace_back(genes.begin(), genes.begin() + static_cast<std::ptrdiff_t>(hub.part_count()));
      for (const std::size_t move : {one, other}) {
        const std::size_t part = move / changes.size();
        design[part] = std::clamp(genes[part] + changes[move % changes.size()], hub.part(part).units.least,
                                  hub.part(part).units.most);
      }
    }
  }
  return designs;
}

/// From the best of the designs on to its neighbours, for as long as they are better. Gives its rank and its genes.
std::pair<Rank, std::vector<double>> best_plain_design(const HubModel& hub, std::vector<std::vector<double>> designs,
                                                       double allowed_kwh) {
  const HubCode rule{hub, false};
  std::pair<Rank, std::vector<double>> best = {{infinity, infinity, infinity}, {}};
  for (int round = 0; round < 10 && !designs.empty(); ++round) {
    std::vector<std::vector<double>> trials;
    for (const std::vector<double>& design : designs) {
      for (const double even : {0.0, 0.5, 1.0}) trials.push_back(rule.plain_rule(design, even));
    }
    const auto [rank, index] = best_of(rule, trials, allowed_kwh);
    if (!(rank < best.first)) break;
    best = {rank, trials[index]};
    designs = neighbours_of(hub, best.second);
  }
  return best;
}

}  // namespace

std::vector<double> round_hub(const HubModel& hub, std::vector<double> relaxed, double allowed_kwh) {
  constexpr std::size_t most_designs = 256;
  std::vector<std::vector<double>> designs(1);
  for (std::size_t part = 0; part < hub.part_count(); ++part) {
    const double units = std::exchange(relaxed[part], std::round(relaxed[part]));
    const std::size_t count = designs.size();
    const bool splits = std::abs(units - relaxed[part]) > 1e-4 && count < most_designs;
    for (std::size_t i = 0; i < count; ++i) {
      if (splits) {
        designs.push_back(designs[i]);
        designs.back().push_back(std::floor(units));
      }
      designs[i].push_back(std::abs(units - relaxed[part]) > 1e-4 ? std::ceil(units) : relaxed[part]);
    }
  }
  const HubCode hourly{hub, true};
  for (std::size_t step = 0; step < hub.steps() && hub.may_switch_off; ++step) {
    for (std::size_t i = 0; i < hub.chps.size(); ++i) {
      double& running = relaxed[hourly.row_start(step) + hourly.chp_column(i) + 2];
      running = std::ceil(running - 1e-4);
    }
  }
  const Rank direct = best_of(hourly, {relaxed}, allowed_kwh).first;
  if (designs.size() == 1 && direct.front() == 0 && !hub.may_switch_off) return relaxed;
  const auto [rank, genes] = best_plain_design(hub, std::move(designs), allowed_kwh);
  return rank < direct ? hourly_genes(hub, genes) : relaxed;
}

}  // namespace gridfront::detail::problems::hub
