#include "gridfront/problems/tariff/billing.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "gridfront/problems/tariff/summary.hpp"
#include "gridfront/problems/tariff/tier_cost.hpp"

namespace gridfront::detail::problems {
namespace {

/// Part months of different lengths make a year's shares add up to a little less than 12: by at most 1 - 28/31.
constexpr double year_share_tolerance = 0.1;

std::vector<Billing::Month> billing_months(const Horizon& horizon) {
  std::vector<Billing::Month> months;
  double year_shares = 0;
  for (std::size_t step = 0; step < horizon.steps;) {
    Billing::Month month{.first_day = date_of(horizon.local_time_of(step)), .first_step = step};
    const Date& day = month.first_day;
    const Minute begin = *midnight_of({day.year, day.month, 1});
    const Minute end = *midnight_of(day.month == 12 ? Date{day.year + 1, 1, 1} : Date{day.year, day.month + 1, 1});
    while (step < horizon.steps && horizon.local_time_of(step) < end) ++step;
    month.end_step = step;
    month.days = static_cast<double>(end - begin) / minutes_per_day;
    // A month in which the clocks go forward is an hour shorter, and still whole.
    const Minute elapsed = horizon.time_of(step) - horizon.time_of(month.first_step);
    const Minute skipped = horizon.local_time_of(step) - horizon.local_time_of(month.first_step) - elapsed;
    month.share = static_cast<double>(elapsed) / static_cast<double>(end - begin - skipped);
    year_shares += month.share;
    month.ends_year = step == horizon.steps || year_shares > calendar_months - year_share_tolerance;
    if (month.ends_year) year_shares = 0;
    months.push_back(month);
  }
  return months;
}

/// The month's total decides the tiers, and each period has its proportional part of every tier.
double energy_cost(const Tariff& tariff, PriceTiers EnergyPeriod::*side, const Billing::Month& month,
                   std::span<const double> kwh, double adjustment_per_kwh) {
  const double total_kwh = std::accumulate(kwh.begin(), kwh.end(), 0.0);
  if (total_kwh <= 0) return 0;
  double cost = adjustment_per_kwh * total_kwh;
  for (std::size_t index = 0; index < kwh.size(); ++index) {
    const EnergyPeriod& period = tariff.energy_periods[index];
    const PriceTiers& tiers = period.*side;
    cost += tiers.front().price * kwh[index];
    if (tiers.size() > 1) cost += kwh[index] / total_kwh * tier_surcharge(tiers, total_kwh, month.tier_scale(period));
  }
  return cost;
}

Bill energy_bill(const Tariff& tariff, const Billing::Month& month, std::span<const double> bought_kwh,
                 std::span<const double> sold_kwh) {
  const double adjustment = tariff.fuel_adjustment_per_kwh[month.of_year()];
  return {.energy = energy_cost(tariff, &EnergyPeriod::buy, month, bought_kwh, adjustment),
          .export_credit = energy_cost(tariff, &EnergyPeriod::sell, month, sold_kwh, 0)};
}

}  // namespace

Billing::Billing(std::shared_ptr<const Tariff> tariff, const Horizon& horizon)
    : tariff_(std::move(tariff)),
      months_(billing_months(horizon)),
      demand_interval_steps_(std::max<Minute>(1, tariff_->demand_window_minutes / horizon.step_minutes)),
      step_hours_(horizon.step_hours()) {
  for (const Month& month : months_) {
    for (std::size_t step = month.first_step; step < month.end_step; ++step) {
      const Minute time = horizon.local_time_of(step);
      const bool begins_interval = (step - month.first_step) % demand_interval_steps_ == 0;
      energy_periods_.push_back(tariff_->energy_schedule.at(time));
      demand_periods_.push_back(begins_interval ? tariff_->demand_schedule.at(time) : demand_periods_.back());
    }
  }
}

std::size_t Billing::energy_period_count() const {
  return tariff_->energy_periods.size();
}

std::size_t Billing::demand_period_count() const {
  return tariff_->demand_periods.size();
}

bool Billing::has_demand_charges() const {
  return charges_for_demand(*tariff_);
}

std::vector<MeterReadings<double>> Billing::read_meter(std::span<const double> import_kw,
                                                       std::span<const double> export_kw) const {
  if (import_kw.size() != energy_periods_.size() || export_kw.size() != energy_periods_.size())
    throw std::invalid_argument("the meter needs a power for each step of the horizon");
  std::vector<MeterReadings<double>> readings;
  for (const Month& month : months_) {
    MeterReadings<double> reading{std::vector<double>(energy_period_count()),
                                  std::vector<double>(energy_period_count()),
                                  std::vector<double>(demand_period_count())};
    for (std::size_t step = month.first_step; step < month.end_step; ++step) {
      reading.import_kwh[energy_period(step)] += import_kw[step] * step_hours_;
      reading.export_kwh[energy_period(step)] += export_kw[step] * step_hours_;
    }
    for (std::size_t step = month.first_step; step < month.end_step; step += demand_interval_steps_) {
      const auto interval = import_kw.subspan(step, std::min(demand_interval_steps_, month.end_step - step));
      const double sum_kw = std::accumulate(interval.begin(), interval.end(), 0.0);
      double& peak_kw = reading.peak_kw[demand_period(step)];
      peak_kw = std::max(peak_kw, sum_kw / static_cast<double>(interval.size()));
    }
    readings.push_back(std::move(reading));
  }
  return readings;
}

std::vector<Bill> Billing::bills(std::span<const MeterReadings<double>> readings) const {
  if (readings.size() != months_.size()) throw std::invalid_argument("a bill needs the readings of each month");
  std::vector<Bill> all(months_.size());
  std::vector<double> monthly_peaks_kw(months_.size());
  std::vector<double> carried_kwh(energy_period_count());
  double year_total = 0;
  double year_shares = 0;
  for (std::size_t index = 0; index < months_.size(); ++index) {
    const Month& month = months_[index];
    const MeterReadings<double>& reading = readings[index];
    Bill& bill = all[index];
    bill = tariff_->metering == Metering::net_billing
               ? energy_bill(*tariff_, month, reading.import_kwh, reading.export_kwh)
               : net_metering_bill(month, reading, carried_kwh);
    monthly_peaks_kw[index] = std::ranges::max(reading.peak_kw);
    bill.demand = demand_charge(index, readings, monthly_peaks_kw);
    bill.fixed = fixed_charge(month);
    // Net metering pays for a surplus apart from the bill, so no minimum charge takes that payment back.
    const double paid_apart = tariff_->metering == Metering::net_billing ? 0 : bill.export_credit;
    if (const double least = monthly_minimum(month); least > 0)
      bill.minimum = std::max(0.0, least - (bill.total() + paid_apart));

    year_total += bill.total() + paid_apart;
    year_shares += month.share;
    if (!month.ends_year) continue;
    const double least = tariff_->minimum.per_year * year_shares / calendar_months;
    if (least > 0) bill.minimum += std::max(0.0, least - year_total);
    year_total = year_shares = 0;
  }
  return all;
}

Bill Billing::net_metering_bill(const Month& month, const MeterReadings<double>& reading,
                                std::vector<double>& carried_kwh) const {
  const std::size_t count = carried_kwh.size();
  std::array<double, max_tariff_periods> bought_kwh{};
  std::array<double, max_tariff_periods> surplus_kwh{};
  for (std::size_t period = 0; period < count; ++period) {
    const double net_kwh = reading.import_kwh[period] - reading.export_kwh[period] - carried_kwh[period];
    bought_kwh.at(period) = std::max(0.0, net_kwh);
    surplus_kwh.at(period) = std::max(0.0, -net_kwh);
    carried_kwh[period] = 0;
  }
  if (sells_surplus(month))
    return energy_bill(*tariff_, month, {bought_kwh.data(), count}, {surplus_kwh.data(), count});
  for (std::size_t period = 0; period < count; ++period) {
    if (surplus_kwh[period] > 0) carried_kwh[carried_to(month, period)] += surplus_kwh[period];
  }
  return energy_bill(*tariff_, month, {bought_kwh.data(), count}, {});
}

double Billing::demand_charge(std::size_t month, std::span<const MeterReadings<double>> readings,
                              std::span<const double> monthly_peaks_kw) const {
  const auto billed_kw = [&](const auto& peak_kw_in) {
    double kw = peak_kw_in(month);
    for (std::size_t earlier = lookback_start(month); earlier < month; ++earlier)
      kw = std::max(kw, ratchet_share(month, earlier) * peak_kw_in(earlier));
    return kw;
  };
  const std::size_t of_year = months_[month].of_year();
  const double monthly_kw = billed_kw([&](std::size_t index) { return monthly_peaks_kw[index]; });
  double charge = tier_cost(tariff_->monthly_demand[of_year], monthly_kw, 1);
  for (std::size_t period = 0; period < demand_period_count(); ++period) {
    const auto peak_kw_in = [&](std::size_t index) { return readings[index].peak_kw[period]; };
    const bool has_ratchet = ratchet_covers_periods() && tariff_->demand_schedule.has(of_year, period);
    charge += tier_cost(tariff_->demand_periods[period], has_ratchet ? billed_kw(peak_kw_in) : peak_kw_in(month), 1);
  }
  return months_[month].share * charge;
}

double Billing::fixed_charge(const Month& month) const {
  const RecurringCharge& fixed = tariff_->fixed;
  return month.share * (fixed.per_day * month.days + fixed.per_month + fixed.per_year / calendar_months);
}

double Billing::monthly_minimum(const Month& month) const {
  return month.share * (tariff_->minimum.per_day * month.days + tariff_->minimum.per_month);
}

bool Billing::sells_surplus(const Month& month) const {
  return month.ends_year || tariff_->metering != Metering::annual_net_metering;
}

std::size_t Billing::carried_to(const Month& month, std::size_t period) const {
  const PeriodSchedule& schedule = tariff_->energy_schedule;
  const std::size_t next = (month.of_year() + 1) % calendar_months;
  const std::size_t slot = schedule.first_slot(month.of_year(), period);
  return schedule.has(next, period) || slot == PeriodSchedule::slots ? period : schedule.periods[next][slot];
}

std::size_t Billing::lookback_start(std::size_t month) const {
  return month - std::min(month, tariff_->ratchet.lookback_months);
}

const Billing::Month& Billing::month_of(std::size_t step) const {
  return *std::ranges::upper_bound(months_, step, {}, &Month::end_step);
}

double Billing::import_price(std::size_t step, double month_kwh) const {
  const Month& month = month_of(step);
  const EnergyPeriod& period = tariff_->energy_periods[energy_period(step)];
  return marginal_tier_price(period.buy, month_kwh, period.has_daily_tiers ? month.days : 1) +
         tariff_->fuel_adjustment_per_kwh[month.of_year()];
}

double Billing::export_price(std::size_t step, double month_kwh) const {
  if (tariff_->metering != Metering::net_billing && month_kwh > 0) return import_price(step, month_kwh);
  return tariff_->energy_periods[energy_period(step)].sell.front().price;
}

double Billing::period_demand_rate(std::size_t period, double peak_kw) const {
  return marginal_tier_price(tariff_->demand_periods[period], peak_kw, 1);
}

double Billing::monthly_demand_rate(std::size_t month, double peak_kw) const {
  return marginal_tier_price(tariff_->monthly_demand[months_[month].of_year()], peak_kw, 1);
}

double Billing::ratchet_share(std::size_t month, std::size_t earlier_month) const {
  if (earlier_month >= month || earlier_month < lookback_start(month)) return 0;
  return tariff_->ratchet.shares[months_[earlier_month].of_year()];
}

bool Billing::ratchet_covers_periods() const {
  return tariff_->ratchet.covers_periods;
}

std::string Billing::demand_period_times(std::size_t period) const {
  return period_times(tariff_->demand_schedule, period);
}

}  // namespace gridfront::detail::problems
