#include "gridfront/problems/dispatch/store_moves.hpp"

#include <cmath>
#include <utility>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::problems::dispatch {

StoreMoves::StoreMoves(const Plant& plant, const Fleet& fleet, std::size_t store, std::span<double> schedule_kw)
    : plant_(plant),
      store_(fleet.stores[store]),
      kw_(schedule_kw.subspan(store * plant.horizon.steps, plant.horizon.steps)),
      bends_kw_(store_.bends_kw()),
      tolerance_kw_(1e-9 * (store_.power_kw().high - store_.power_kw().low)),
      net_load_kw_(kw_.size()),
      windows_kw_(kw_.size()),
      stretches_(kw_.size() + 1) {
  for (Stretch& left_over : stretches_.back()) left_over.length = infinity;
  for (std::size_t step = 0; step < kw_.size(); ++step) {
    double others_kw = 0;
    bool another_charges = false;
    for (std::size_t other = 0; other < fleet.stores.size(); ++other) {
      const double kw = other == store ? 0 : schedule_kw[other * kw_.size() + step];
      others_kw += kw;
      another_charges = another_charges || kw > 0;
    }
    const BusStep& bus = fleet.bus[step];
    const double room_kw = bus.charge_room_kw - others_kw;
    net_load_kw_[step] = plant.net_load_kw(step) + others_kw;
    windows_kw_[step] = {std::max(bends_kw_.front(), -bus.discharge_room_kw - others_kw),
                         std::min(bends_kw_.back(), another_charges ? room_kw : std::max(room_kw, 0.0))};
    measure(step);
  }
}

std::optional<double> StoreMoves::moved_kw(std::size_t step, Way way, double length) const {
  if (step == kw_.size()) return 0;
  const Stretch& own = stretch(step, way);
  if (std::abs(length - own.length) <= store_.level_tolerance()) return own.end_kw;
  const double change = store_.level_change(kw_[step]) + sign_of(way) * length;
  const Curve& curve = (change > 0 ? store_.charge : store_.discharge).kw_by_level;
  if (std::abs(change) < curve.first().x || std::abs(change) > curve.last().x) return std::nullopt;
  const double kw = std::copysign(curve.at(std::abs(change)), change);
  if (kw < windows_kw_[step].low || kw > windows_kw_[step].high) return std::nullopt;
  return kw;
}

Tally StoreMoves::set_kw(std::size_t step, double kw) {
  if (step == kw_.size()) return {};
  const double before_kw = std::exchange(kw_[step], kw);
  return tally(step, kw).add(-1, tally(step, before_kw));
}

void StoreMoves::measure(std::size_t step) {
  if (step == kw_.size()) return;
  const double kw = kw_[step];
  const Tally now = tally(step, kw);
  const double change = store_.level_change(kw);
  for (const Way way : {down, up}) {
    Stretch& own = stretches_[step][way] = {};
    own.end_kw = next_bend_kw(step, way);
    if (sign_of(way) * (own.end_kw - kw) <= tolerance_kw_) continue;
    own.length = std::abs(store_.level_change(own.end_kw) - change);
    own.per_level.add(1 / own.length, tally(step, own.end_kw).add(-1, now));
    own.is_leap = kw * own.end_kw == 0 && (store_.startup_cost > 0 || !store_.runs_at((kw + own.end_kw) / 2));
  }
}

/// With the start-ups of this step and the next.
inline Tally StoreMoves::tally(std::size_t step, double kw) const {
  Tally own = tally_step(plant_, step, net_load_kw_[step], kw);
  if (store_.startup_cost == 0) return own;
  const auto starts = [](double before_kw, double now_kw) {
    return (now_kw > 0 && before_kw <= 0) || (now_kw < 0 && before_kw >= 0) ? 1.0 : 0.0;
  };
  own.sums[Tally::cost] += store_.startup_cost * (starts(step > 0 ? kw_[step - 1] : 0, kw) +
                                                  starts(kw, step + 1 < kw_.size() ? kw_[step + 1] : 0));
  return own;
}

/// The present power if there is none.
inline double StoreMoves::next_bend_kw(std::size_t step, Way way) const {
  const double sign = sign_of(way);
  const double kw = kw_[step];
  const double limit_kw = way == up ? windows_kw_[step].high : windows_kw_[step].low;
  double next_kw = limit_kw;
  const auto offer = [&](double bend_kw) {
    if (sign * (bend_kw - kw) > tolerance_kw_ && sign * (next_kw - bend_kw) > 0) next_kw = bend_kw;
  };
  for (const double bend_kw : bends_kw_) offer(bend_kw);
  const bool has_gaps = store_.has_minimum();
  for (const double bend_kw : grid_bends_kw(plant_, step, net_load_kw_[step])) {
    if (!has_gaps || store_.runs_at(bend_kw)) offer(bend_kw);
  }
  return !has_gaps || store_.runs_at(next_kw) ? next_kw : kw;
}

}  // namespace gridfront::detail::problems::dispatch
