#pragma once

#include <span>

#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// Tests a sizing's operation in each course against every balance and limit, and scores it in the order of
/// site_objectives(). It takes only the powers and the first level on trust, and shares no code with the kernel or the
/// costs.
[[nodiscard]] Audit check_site(const OffgridSite& site, const Sizing& sizing,
                               std::span<const SiteOperation> operations);

}  // namespace gridfront::detail::problems::offgrid
