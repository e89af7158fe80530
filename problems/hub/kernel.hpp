// The simulation kernel of the energy hub problem. It decodes a candidate's decision variables (genes) into power
// outputs, repairs those to respect the equipment limits and the loads, and sums the costs. Each SIMD lane simulates
// one candidate.
//
// The hub buys grid power and gas to supply two carriers, electricity and heat. The project's life is represented by a
// few weighted periods, the representative days of HubModel::days. `layout` gives the hub and the meaning of the genes.
#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/hub/model.hpp"

namespace gridfront::detail::problems::hub {

/// The recorded operation of one candidate on one representative day. Each series has one value per time step.
struct HubOperation {
  /// The operation of all units of one type together.
  struct TypeOperation {
    ByCarrier<std::vector<double>> supply_kw;  ///< Negative while a store charges.
    std::vector<double> running;               ///< The number of running units.
    std::vector<double> level_kwh;             ///< For a store, its energy above the minimum after the step.
  };

  HubTotals<double> totals;
  std::vector<TypeOperation> types;                   ///< By type index; see HubEquipment.
  ByCarrier<std::vector<double>> bought_kw = {};      ///< Grid power at [electricity], and gas at [heat].
  ByCarrier<std::vector<double>> not_served_kw = {};  ///< The expected load lost through outages.
  std::vector<double> dumped_kw = {};                 ///< Surplus heat that is discarded.
};

/// Simulates each candidate on all representative days, and returns its expected totals for one year.
[[nodiscard]] std::vector<HubTotals<double>> simulate_hub(const HubGeneLayout& layout,
                                                          std::span<const std::span<const double>> candidates);

/// Simulates one candidate exactly as simulate_hub() does, and returns its operation on each of HubModel::days.
[[nodiscard]] std::vector<HubOperation> record_hub_operation(const HubGeneLayout& layout,
                                                             std::span<const double> genes);

}  // namespace gridfront::detail::problems::hub
