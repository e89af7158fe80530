#include "gridfront/problems/tariff/checker.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace gridfront::detail::problems {
namespace {

using AmountByPeriod = std::map<std::size_t, double>;

constexpr double checked_year_months = 11.9;  // Twelve, less what two part months of different lengths can lack.

struct CheckedMonth {
  int year = 0;
  std::size_t month = 0;  ///< From 0.
  std::vector<std::size_t> steps = {};
  double days = 0;
  double share = 0;
  AmountByPeriod bought_kwh = {};
  AmountByPeriod sold_kwh = {};
  AmountByPeriod peak_kw = {};
  double highest_kw = 0;
};

std::size_t checked_period(const PeriodSchedule& schedule, Minute time) {
  const CalendarHour hour = calendar_hour(time);
  return schedule.periods[date_of(time).month - 1][hour.weekend ? hour.hour + clock_hours : hour.hour];
}

std::vector<CheckedMonth> checked_months(const Horizon& horizon) {
  std::vector<CheckedMonth> months;
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const Date date = date_of(horizon.local_time_of(step));
    const auto of_year = static_cast<std::size_t>(date.month - 1);
    if (months.empty() || std::pair(date.year, of_year) > std::pair(months.back().year, months.back().month))
      months.push_back({date.year, of_year});
    months.back().steps.push_back(step);
  }
  for (CheckedMonth& month : months) {
    int days = 31;
    while (!midnight_of({month.year, static_cast<int>(month.month) + 1, days})) --days;
    const Minute begin = horizon.time_of(month.steps.front());
    const Minute end = horizon.time_of(month.steps.back() + 1);
    const Minute whole = days * minutes_per_day + horizon.clock.offset_at(begin) - horizon.clock.offset_at(end);
    month.days = days;
    month.share = static_cast<double>(end - begin) / static_cast<double>(whole);
  }
  return months;
}

void check_meter(const Tariff& tariff, const Horizon& horizon, std::span<const double> import_kw,
                 std::span<const double> export_kw, CheckedMonth& month) {
  std::vector<std::size_t> interval;
  for (const std::size_t step : month.steps) {
    const std::size_t period = checked_period(tariff.energy_schedule, horizon.local_time_of(step));
    month.bought_kwh[period] += import_kw[step] * horizon.step_hours();
    month.sold_kwh[period] += export_kw[step] * horizon.step_hours();

    interval.push_back(step);
    const Minute with_next = static_cast<Minute>(interval.size() + 1) * horizon.step_minutes;
    if (with_next <= tariff.demand_window_minutes && step != month.steps.back()) continue;
    double mean_kw = 0;
    for (const std::size_t member : interval) mean_kw += import_kw[member] / static_cast<double>(interval.size());
    double& peak_kw = month.peak_kw[checked_period(tariff.demand_schedule, horizon.local_time_of(interval.front()))];
    peak_kw = std::max(peak_kw, mean_kw);
    month.highest_kw = std::max(month.highest_kw, mean_kw);
    interval.clear();
  }
}

/// Fills the tiers from the top down.
double checked_tiers(const PriceTiers& tiers, double amount, double scale) {
  double cost = 0;
  for (std::size_t tier = tiers.size(); tier-- > 0;) {
    const double within = std::max(0.0, amount - tiers[tier].from * scale);
    cost += within * tiers[tier].price;
    amount -= within;
  }
  return cost;
}

double checked_energy(const Tariff& tariff, const CheckedMonth& month, bool is_bought) {
  const AmountByPeriod& amounts = is_bought ? month.bought_kwh : month.sold_kwh;
  double total_kwh = 0;
  for (const auto& [index, kwh] : amounts) total_kwh += kwh;
  double cost = 0;
  for (const auto& [index, kwh] : amounts) {
    if (kwh <= 0) continue;
    const EnergyPeriod& period = tariff.energy_periods[index];
    const double scale = month.share * (period.has_daily_tiers ? month.days : 1) * kwh / total_kwh;
    cost += checked_tiers(is_bought ? period.buy : period.sell, kwh, scale);
    if (is_bought) cost += kwh * tariff.fuel_adjustment_per_kwh[month.month];
  }
  return cost;
}

void check_netting(CheckedMonth& month) {
  for (auto& [period, sold_kwh] : month.sold_kwh) {
    const double offset_kwh = std::min(sold_kwh, month.bought_kwh[period]);
    sold_kwh -= offset_kwh;
    month.bought_kwh[period] -= offset_kwh;
  }
}

void check_carrying(const PeriodSchedule& schedule, CheckedMonth& month, CheckedMonth& next) {
  const auto& now = schedule.periods[month.month];
  const auto& then = schedule.periods[(month.month + 1) % calendar_months];
  for (const auto& [period, kwh] : month.sold_kwh) {
    std::size_t target = period;
    if (std::ranges::count(then, period) == 0) {
      for (std::size_t slot = now.size(); slot-- > 0;) target = now[slot] == period ? then[slot] : target;
    }
    next.sold_kwh[target] += kwh;
  }
  month.sold_kwh.clear();
}

double checked_demand(const Tariff& tariff, const std::vector<CheckedMonth>& months, std::size_t index) {
  const CheckedMonth& month = months[index];
  double highest_kw = month.highest_kw;
  AmountByPeriod billed_kw = month.peak_kw;
  for (std::size_t back = 1; back <= std::min(index, tariff.ratchet.lookback_months); ++back) {
    const CheckedMonth& earlier = months[index - back];
    const double share = tariff.ratchet.shares[earlier.month];
    highest_kw = std::max(highest_kw, share * earlier.highest_kw);
    for (const auto& [period, kw] : earlier.peak_kw) {
      if (tariff.ratchet.covers_periods && std::ranges::count(tariff.demand_schedule.periods[month.month], period) > 0)
        billed_kw[period] = std::max(billed_kw[period], share * kw);
    }
  }
  double cost = checked_tiers(tariff.monthly_demand[month.month], highest_kw, 1);
  for (const auto& [period, kw] : billed_kw) cost += checked_tiers(tariff.demand_periods[period], kw, 1);
  return cost * month.share;
}

}  // namespace

std::vector<Bill> check_monthly_bills(const Tariff& tariff, const Horizon& horizon, std::span<const double> import_kw,
                                      std::span<const double> export_kw) {
  std::vector<CheckedMonth> months = checked_months(horizon);
  for (CheckedMonth& month : months) check_meter(tariff, horizon, import_kw, export_kw, month);

  std::vector<Bill> bills;
  double paid_this_year = 0;
  double months_this_year = 0;
  for (std::size_t index = 0; index < months.size(); ++index) {
    CheckedMonth& month = months[index];
    months_this_year += month.share;
    const bool ends_year = index + 1 == months.size() || months_this_year > checked_year_months;
    if (tariff.metering != Metering::net_billing) check_netting(month);
    if (tariff.metering == Metering::annual_net_metering && !ends_year)
      check_carrying(tariff.energy_schedule, month, months[index + 1]);

    Bill bill;
    bill.energy = checked_energy(tariff, month, true);
    bill.export_credit = checked_energy(tariff, month, false);
    bill.demand = checked_demand(tariff, months, index);
    bill.fixed =
        month.share * (tariff.fixed.per_year / 12 + tariff.fixed.per_month + month.days * tariff.fixed.per_day);
    const double charged =
        bill.energy + bill.demand + bill.fixed - (tariff.metering == Metering::net_billing ? bill.export_credit : 0);
    const double least = month.share * (tariff.minimum.per_month + month.days * tariff.minimum.per_day);
    double due = least > 0 ? std::max(charged, least) : charged;
    if (ends_year && tariff.minimum.per_year > 0)
      due = std::max(due, tariff.minimum.per_year * months_this_year / 12 - paid_this_year);
    bill.minimum = due - charged;
    bills.push_back(bill);
    paid_this_year += due;
    if (ends_year) paid_this_year = months_this_year = 0;
  }
  return bills;
}

}  // namespace gridfront::detail::problems
