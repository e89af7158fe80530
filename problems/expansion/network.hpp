// The topology of the radial distribution network to which the `expansion` problem adds batteries.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems::expansion {

/// A tree of buses joined by lossless lines. Bus 0, the root, is connected to the utility grid. Every other bus has a
/// higher index than its parent, so a loop over falling indices visits children before their parents.
struct Network {
  struct Bus {
    std::string name;
    std::size_t parent = 0;
    std::string line = {};  ///< The name of the line from the parent to this bus.
    double limit_kw = 0;    ///< The capacity of that line, in either direction.
  };

  std::vector<Bus> buses;

  /// Returns the index of the bus that a configuration value names. Throws InputError if there is no such bus.
  [[nodiscard]] std::size_t find(const Config& name) const;
};

/// Declares the configuration keys `grid_bus` and `lines`.
[[nodiscard]] std::vector<Option> network_keys();
/// Builds the tree by breadth-first search from the grid bus. Throws InputError if the lines form a loop, or if a line
/// has no path to the grid bus.
[[nodiscard]] Network read_network(const Config& problem);

}  // namespace gridfront::detail::problems::expansion
