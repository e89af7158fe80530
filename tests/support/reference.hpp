// Five measured island years, with optima that HiGHS found for a separate implementation. Their data may not be
// shipped, so the tests that use them need the folder GRIDFRONT_SHARED_DIR.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/solution.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

struct Reference {
  static constexpr double rounding = 0.005;  ///< Profits are printed to the cent.

  std::string config;
  Costs idle;
  double max_profit = 0;
  std::vector<Costs> corners;  ///< From the most profit to the most self-sufficiency.

  /// On the line through the corners.
  [[nodiscard]] double profit_at(double self_sufficiency) const;
  /// A front's hypervolume over that line's.
  [[nodiscard]] double score(const std::vector<Costs>& front) const;
};

/// None, after saying that the test is skipped, if the folder is absent.
[[nodiscard]] std::optional<Reference> reference_case(const std::string& name);

}  // namespace gridfront::testing
