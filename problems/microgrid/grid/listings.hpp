// What a design means at the grid connection, for the `design` command and the report: its bills and its outages.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/microgrid/usage.hpp"

namespace gridfront::detail::problems::microgrid {

/// The tables `bill` and, with demand charges, `peaks`, each with a row for a month. Both spans have an operation for
/// each scenario. `without_means` says what the second is, such as "with the stores idle".
[[nodiscard]] std::vector<Design::Listing> list_bills(const Site& site, std::span<const Operation> with_design,
                                                      std::span<const Operation> without_design,
                                                      const std::string& without_means);

/// The outages in a year, the share of them in which all load is served, and the unserved energy in them. Empty if no
/// scenario has an outage.
[[nodiscard]] std::vector<Design::Entry> describe_outages(const Site& site, std::span<const Operation> operations);

}  // namespace gridfront::detail::problems::microgrid
