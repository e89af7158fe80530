#pragma once

#include <span>

#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// From the sizing's operation in each course.
[[nodiscard]] Design site_design(const OffgridSite& site, const Sizing& sizing,
                                 std::span<const SiteOperation> operations);

}  // namespace gridfront::detail::problems::offgrid
