// Small sites for the tests of the `microgrid` problem.
#pragma once

#include <memory>
#include <string>

#include "gridfront/problems/microgrid/microgrid.hpp"

#include "support/planning.hpp"

namespace gridfront::testing {

/// Builds a site from the YAML of its other keys. By default it has no interest and lasts one year, so its net present
/// cost is the sum of its payments.
[[nodiscard]] inline std::shared_ptr<const detail::problems::microgrid::Microgrid> microgrid_of(
    const std::string& keys, const std::string& finance = "interest_rate: 0, project_years: 1") {
  return std::dynamic_pointer_cast<const detail::problems::microgrid::Microgrid>(
      planning_problem("{type: microgrid, " + finance + ", " + keys + "}"));
}

/// One objective of a simulated design.
[[nodiscard]] inline double simulated(const SimulationResult& result,
                                      detail::problems::microgrid::ObjectiveIndex index) {
  return result.objectives.at(index).second.value();
}

}  // namespace gridfront::testing
