// Lets gridfront gain a built-in algorithm without breaking the programs that already use its name for their own.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail {

/// Wraps the factory of a built-in algorithm that is newer than release 1.0. Registry::add_algorithm() lets another
/// algorithm take its name. The mark is the factory's type, since a new member would change the layout of Registry.
struct ReplaceableFactory {
  Registry::AlgorithmFactory make;

  std::unique_ptr<Algorithm> operator()(const Config& options, const SearchSpace& space) const {
    return make(options, space);
  }
};

}  // namespace gridfront::detail
