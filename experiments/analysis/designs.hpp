#pragma once

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/experiments/results/store.hpp"
#include "gridfront/framework/capabilities/design.hpp"

namespace gridfront::detail::experiments {

/// One solution of a problem that is HasDesign.
struct Blueprint {
  enum class Role { compromise, optimum, front, exact };

  std::string solution;
  Role role = Role::front;
  std::string label;  ///< "compromise", "best run", "exact, best cost", "front" or "exact".
  Costs costs;
  Design design;

  /// Whether it gets a column in tables, and not only a point in figures.
  [[nodiscard]] bool is_featured() const { return role == Role::compromise || role == Role::optimum; }
};

/// For the point `compromise` of the pool, and for some more spread along it. None unless the problem is HasDesign.
[[nodiscard]] std::vector<Blueprint> front_blueprints(const ResultStore& store, const CasePlan& plan,
                                                      const Problem& problem, const Pool& pool, std::size_t compromise);

/// For each of the baseline's points.
[[nodiscard]] std::vector<Blueprint> exact_blueprints(const ResultStore& store, const CasePlan& plan,
                                                      const Problem& problem, const Baseline& baseline);

/// The design's three lists of entries, each with the name that it has in the column `group`.
[[nodiscard]] inline std::array<std::pair<const char*, std::span<const Design::Entry>>, 3> groups_of(
    const Design& design) {
  return {{{"size", design.sizes}, {"cost", design.costs}, {"fact", design.facts}}};
}

/// A row an entry: group, part, name, value and unit.
[[nodiscard]] Table design_table(const Design& design);

}  // namespace gridfront::detail::experiments
