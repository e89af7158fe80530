// An input check of the sizing problems: can the largest design that the user allows serve the load?
#pragma once

#include <optional>
#include <string>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/microgrid/microgrid.hpp"

namespace gridfront::detail::problems::microgrid {

struct Shortage {
  /// Names the first time step with a shortfall, its size, and the key to raise.
  std::string message;
  bool is_proven = false;  ///< Whether no design at all can keep the limit on unserved load.

  /// Throws an InputError about `problem` if the shortage is proven and `may_refuse` is set, and otherwise warns.
  void report(const Config& problem, bool may_refuse, Inputs& inputs) const;
};

/// Simulates the site with the largest sizes, and with the best start times that it finds for the appliances. Returns
/// nothing if that design keeps the limit on unserved load.
[[nodiscard]] std::optional<Shortage> find_shortage(const Microgrid& problem);

}  // namespace gridfront::detail::problems::microgrid
