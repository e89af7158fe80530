#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/hub/model.hpp"

namespace gridfront::detail::problems::hub {

/// What one candidate does on one day. Every series has a value a step.
struct HubOperation {
  struct Part {
    ByCarrier<std::vector<double>> fed_kw;  ///< By all its units.
    std::vector<double> running;
    std::vector<double> level_kwh;  ///< Of a store, above soc_min.
  };

  HubTotals<double> totals;
  std::vector<Part> parts;
  ByCarrier<std::vector<double>> bought_kw = {};      ///< Electricity and gas.
  ByCarrier<std::vector<double>> not_served_kw = {};  ///< Expected.
  std::vector<double> dumped_kw = {};
};

/// Decodes, repairs and scores candidates, one SIMD lane each. Gives the mean year of each.
[[nodiscard]] std::vector<HubTotals<double>> run_hub(const HubCode& code,
                                                     std::span<const std::span<const double>> candidates);

/// The same steps for one candidate, recorded for each day.
[[nodiscard]] std::vector<HubOperation> operate_hub(const HubCode& code, std::span<const double> genes);

}  // namespace gridfront::detail::problems::hub
