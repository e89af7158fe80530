#pragma once

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

[[nodiscard]] Table site_trace(const OffgridSite& site, const SiteCourse& course, const Sizing& sizing,
                               const SiteOperation& operation);
[[nodiscard]] PowerBalance site_balance(const OffgridSite& site, const SiteCourse& course, const Sizing& sizing,
                                        const SiteOperation& operation);

/// What one renewable source could give in each step, with all its units.
[[nodiscard]] std::vector<double> output_kw(const SiteCourse& course, const Sizing& sizing, std::size_t source);
/// The load in each step without demand response.
[[nodiscard]] std::vector<double> usual_load_kw(const OffgridSite& site, const SiteCourse& course);

}  // namespace gridfront::detail::problems::offgrid
