// A tuned controller in words and numbers, from which an engineer could set up a plant's own.
#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/microgrid/site.hpp"

namespace gridfront::detail::problems::microgrid {

/// One paragraph for each part of the rule that applies to this design.
[[nodiscard]] std::vector<std::string> describe_control(const Site& site, const Sizing& sizing);

}  // namespace gridfront::detail::problems::microgrid
