// Statistics of how well a microgrid's load matches its renewable output, which demand response tries to improve.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/problems/microgrid/site.hpp"

namespace gridfront::detail::problems::microgrid {

/// The load's peak, its load factor, its correlation with the renewable output, and its mismatch, which is the mean
/// absolute difference of the two over the mean load. Scenarios count by their probability. `part` names the entries.
[[nodiscard]] std::vector<Design::Entry> load_matching(const Site& site, const Sizing& sizing, const std::string& part);

}  // namespace gridfront::detail::problems::microgrid
