#include "gridfront/problems/tariff/tariff.hpp"

#include <algorithm>

namespace gridfront::detail::problems {

std::size_t PeriodSchedule::at(Minute local_time) const {
  const CalendarHour when = calendar_hour(local_time);
  return periods[date_of(local_time).month - 1][(when.weekend ? clock_hours : 0) + when.hour];
}

std::size_t PeriodSchedule::first_slot(std::size_t month, std::size_t period) const {
  return std::ranges::find(periods[month], period) - periods[month].begin();
}

bool is_free(const PriceTiers& tiers) {
  return std::ranges::all_of(tiers, [](const PriceTier& tier) { return tier.price == 0; });
}

bool charges_for_demand(const Tariff& tariff) {
  return !std::ranges::all_of(tariff.demand_periods, is_free) || !std::ranges::all_of(tariff.monthly_demand, is_free);
}

}  // namespace gridfront::detail::problems
