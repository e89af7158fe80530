// The bill worked out a second time, for `gridfront verify`. It is plain on purpose, and shares no code with Billing.
#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/tariff/billing.hpp"

namespace gridfront::detail::problems {

/// The bill of each calendar month that the horizon touches, from the power in each step.
[[nodiscard]] std::vector<Bill> check_monthly_bills(const Tariff& tariff, const Horizon& horizon,
                                                    std::span<const double> import_kw,
                                                    std::span<const double> export_kw);

}  // namespace gridfront::detail::problems
