#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems::expansion {

/// Buses joined by lossless lines, without loops. Bus 0 is tied to the grid, and every other comes after its parent.
struct Network {
  struct Bus {
    std::string name;
    std::size_t parent = 0;
    std::string line = {};  ///< From the parent.
    double limit_kw = 0;
  };

  std::vector<Bus> buses;

  /// The bus that the value names. Throws InputError if there is none.
  [[nodiscard]] std::size_t find(const Config& name) const;
};

/// Declares `grid_bus` and `lines`.
[[nodiscard]] std::vector<Option> network_keys();
/// Throws InputError on a loop, or on a line that does not lead to the grid.
[[nodiscard]] Network read_network(const Config& problem);

}  // namespace gridfront::detail::problems::expansion
