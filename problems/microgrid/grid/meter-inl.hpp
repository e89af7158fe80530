// The meter at a microgrid's grid connection, in SIMD lanes with one design in each. It adds up what crosses the
// connection and what that costs. With a tariff, it keeps the readings of each month, from which the bills follow.
#if defined(GRIDFRONT_MICROGRID_METER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_MICROGRID_METER_INL
#undef GRIDFRONT_MICROGRID_METER_INL
#else
#define GRIDFRONT_MICROGRID_METER_INL
#endif

#include <algorithm>
#include <span>
#include <vector>

#include "gridfront/problems/microgrid/components-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {

class Meter {
 public:
  /// `grid` must outlive it.
  Meter(const GridConnection& grid, double step_hours, std::size_t width)
      : grid_(grid), billing_(grid.billing.get()), step_hours_(step_hours), width_(width) {
    if (billing_ == nullptr) return;
    const std::vector<Lanes> by_energy_period(billing_->energy_period_count());
    months_.assign(billing_->months().size(),
                   {by_energy_period, by_energy_period, std::vector<Lanes>(billing_->demand_period_count())});
  }

  /// Call it for each step in turn.
  HWY_INLINE void add(std::size_t step, const Lanes& import_kw, const Lanes& export_kw) {
    if (!grid_.co2_kg_per_kwh.empty()) add_product(import_kw, grid_.co2_kg_per_kwh[step], co2_kg_per_hour_);
    if (billing_ != nullptr) return add_to_month(step, import_kw, export_kw);
    const Vec import_price = splat(grid_.import_price[step]);
    const Vec export_price = splat(grid_.export_price[step]);
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      import_kw_.add(lane, import_kw.at(lane));
      export_kw_.add(lane, export_kw.at(lane));
      cost_per_hour_.add(lane, import_kw.at(lane) * import_price);
      income_per_hour_.add(lane, export_kw.at(lane) * export_price);
    });
  }

  /// The highest demand so far in one of the tariff's months and demand periods.
  [[nodiscard]] const Lanes& peak_kw(std::size_t month, std::size_t period) const {
    return months_[month].peak_kw[period];
  }

  /// Writes each design's totals over the horizon.
  void finish(std::span<Usage<double>> usages) const {
    std::vector<MeterReadings<double>> readings(months_.size());
    for (std::size_t i = 0; i < width_; ++i) {
      Usage<double>& usage = usages[i];
      usage.import_kwh = step_hours_ * import_kw_.values[i];
      usage.export_kwh = step_hours_ * export_kw_.values[i];
      usage.import_cost = step_hours_ * cost_per_hour_.values[i];
      usage.export_income = step_hours_ * income_per_hour_.values[i];
      usage.import_co2_kg = step_hours_ * co2_kg_per_hour_.values[i];
      if (billing_ != nullptr) add_bills(i, readings, usage);
    }
  }

 private:
  /// For each period: the sums of the steps' powers, and the peak.
  struct Month {
    std::vector<Lanes> import_kw;
    std::vector<Lanes> export_kw;
    std::vector<Lanes> peak_kw;
  };

  HWY_INLINE void add_product(const Lanes& values, double factor, Lanes& sums) const {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR { sums.add(lane, values.at(lane) * splat(factor)); });
  }

  HWY_INLINE void add_to_month(std::size_t step, const Lanes& import_kw, const Lanes& export_kw) {
    Month& month = months_[month_];
    Lanes& imported_kw = month.import_kw[billing_->energy_period(step)];
    Lanes& exported_kw = month.export_kw[billing_->energy_period(step)];
    Lanes& peak_kw = month.peak_kw[billing_->demand_period(step - interval_steps_)];
    const bool ends_month = step + 1 == billing_->months()[month_].end_step;
    if (ends_month) ++month_;
    const bool is_whole_interval = billing_->demand_interval_steps() == 1;
    Lanes& demand_kw = is_whole_interval ? peak_kw : interval_kw_;
    for_each_vector(width_, [&, is_whole_interval](std::size_t lane) HWY_ATTR {
      const Vec kw = import_kw.at(lane);
      imported_kw.add(lane, kw);
      exported_kw.add(lane, export_kw.at(lane));
      demand_kw.set(lane, is_whole_interval ? hn::Max(demand_kw.at(lane), kw) : demand_kw.at(lane) + kw);
    });
    if (is_whole_interval || (++interval_steps_ < billing_->demand_interval_steps() && !ends_month)) return;
    const Vec steps = splat(static_cast<double>(interval_steps_));
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      peak_kw.set(lane, hn::Max(peak_kw.at(lane), interval_kw_.at(lane) / steps));
      interval_kw_.set(lane, zero());
    });
    interval_steps_ = 0;
  }

  /// `readings` is only a buffer, with an entry for each month.
  void add_bills(std::size_t design, std::vector<MeterReadings<double>>& readings, Usage<double>& usage) const {
    const auto read = [&](const std::vector<Lanes>& by_period, double factor, std::vector<double>& values) {
      values.clear();
      double sum = 0;
      for (const Lanes& lanes : by_period) sum += values.emplace_back(factor * lanes.values[design]);
      return sum;
    };
    for (std::size_t i = 0; i < months_.size(); ++i) {
      usage.import_kwh += read(months_[i].import_kw, step_hours_, readings[i].import_kwh);
      usage.export_kwh += read(months_[i].export_kw, step_hours_, readings[i].export_kwh);
      read(months_[i].peak_kw, 1, readings[i].peak_kw);
    }
    for (const Bill& bill : billing_->bills(readings)) {
      usage.import_cost += bill.energy;
      usage.demand_cost += bill.demand;
      usage.fixed_cost += bill.fixed + bill.minimum;
      usage.export_income += bill.export_credit;
    }
  }

  Lanes import_kw_;  ///< This and the next four are sums over the steps so far.
  Lanes export_kw_;
  Lanes cost_per_hour_;
  Lanes income_per_hour_;
  Lanes co2_kg_per_hour_;
  Lanes interval_kw_;  ///< The sum over the demand interval that has begun, which has `interval_steps_` so far.
  const GridConnection& grid_;
  const Billing* billing_;
  double step_hours_;
  std::size_t width_;
  std::vector<Month> months_;
  std::size_t month_ = 0;
  std::size_t interval_steps_ = 0;
};

}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
