// The adaptive controller's simple model of the site's stores: one linear store that stands for all but hydrogen. It
// serves only to plan, in single precision. The stores' own models then decide what is possible.
#if defined(GRIDFRONT_MICROGRID_FLEET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_MICROGRID_FLEET_INL
#undef GRIDFRONT_MICROGRID_FLEET_INL
#else
#define GRIDFRONT_MICROGRID_FLEET_INL
#endif

#include <algorithm>
#include <array>
#include <span>

#include "gridfront/framework/simd/floats-inl.hpp"
#include "gridfront/problems/microgrid/components-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {

using FloatMask = hn::Mask<FloatTag>;

/// A value for each period of a Window, for one vector of designs.
struct alignas(64) Profile : std::array<FloatVec, Window::max_periods> {};

/// A value at the start of each period that a plan is followed for, and at the end of the last.
class alignas(64) Path {
 public:
  /// Call it from the last period to the first. Those that are too far ahead are overwritten.
  HWY_INLINE void set(std::size_t period, FloatVec value) { values_[std::min(period, values_.size() - 1)] = value; }
  void fill(FloatVec value) { values_.fill(value); }

  [[nodiscard]] HWY_INLINE FloatVec at_start(std::size_t period) const { return values_[period]; }
  /// At the end of a step, by linear interpolation within its period.
  [[nodiscard]] HWY_INLINE FloatVec after(const Window::Position& step) const {
    const FloatVec end = values_[step.period + 1];
    return step.share_left == 0 ? end : end + (values_[step.period] - end) * splat_float(step.share_left);
  }

 private:
  std::array<FloatVec, followed_periods + 3> values_;
};

/// Keeps a division by 0 from giving NaN, and is too small to change any other.
inline constexpr float tiny = 1e-20F;

HWY_INLINE FloatVec zero_float() {
  return hn::Zero(FloatTag{});
}

HWY_INLINE FloatVec clamp_float(FloatVec value, FloatVec low, FloatVec high) {
  return hn::Min(hn::Max(value, low), high);
}

HWY_INLINE FloatVec narrow(const Lanes& lanes, std::size_t first) {
  return problems::HWY_NAMESPACE::narrow(first, [&](std::size_t lane) HWY_ATTR { return lanes.at(lane); });
}

/// `value_of(design)` in each lane of the vector that starts at `first`. Lanes past the block's end repeat its last.
template <class Value>
HWY_INLINE FloatVec floats_of(Block block, std::size_t first, const Value& value_of) {
  std::array<float, float_lane_count> values{};
  for (std::size_t lane = 0; lane < float_lane_count; ++lane)
    values.at(lane) = static_cast<float>(value_of(*block[std::min(first + lane, block.size() - 1)]));
  return hn::LoadU(FloatTag{}, values.data());
}

/// One of the controller's settings, or 0 if the site lacks it.
HWY_INLINE FloatVec setting_of(const std::optional<Scaled>& setting, Block block, std::size_t first) {
  return floats_of(block, first, [&](const Sizing& sizing) { return setting ? setting->in(sizing) : 0; });
}

/// What holds for all designs of a site.
struct PlanTerms {
  bool is_on_grid = false;
  bool has_demand_charges = false;
  bool limits_charging = false;  ///< Whether some store may not charge from the grid.
  bool may_export = true;        ///< Whether some store may.
  bool has_generators = false;
  bool shaves_with_generators = false;
  bool charges_in_cycles = false;
  bool has_reserve = false;
};

/// Powers are on the load's side of any inverter, and are positive when discharging. Levels count from the lowest
/// allowed state of charge.
struct alignas(64) Fleet {
  FloatVec usable_kwh;
  FloatVec min_kw;  ///< The highest charging power, as a negative number.
  FloatVec max_kw;
  FloatVec from_grid_kw;  ///< The part of those two powers that the grid contract leaves free.
  FloatVec to_grid_kw;
  FloatVec gain;   ///< The kWh stored for each kWh charged.
  FloatVec drain;  ///< The kWh of level that each discharged kWh takes.

  [[nodiscard]] static Fleet of(const Site& site, Block block, std::size_t first) {
    const double efficiency = site.inverter ? site.inverter->efficiency : 1;
    const auto sum = [&](const auto& value_of) HWY_ATTR {
      return floats_of(block, first, [&](const Sizing& sizing) { return site.planned_total(sizing, value_of); });
    };
    const FloatVec usable_kwh = sum([](const StoreSpec& store) { return store.usable_kwh(); });
    const auto weighted_mean = [&](const auto& value_of) HWY_ATTR {
      const FloatVec total = sum([&](const StoreSpec& store) { return store.usable_kwh().times(value_of(store)); });
      return hn::IfThenElse(usable_kwh > zero_float(), total / hn::Max(usable_kwh, splat_float(tiny)), splat_float(1));
    };
    const FloatVec limit_kw = floats_of(block, first, [&](const Sizing& sizing) {
      return site.inverter ? site.inverter->power_kw.in(sizing) : unlimited_kw;
    });
    const FloatVec charge_kw =
        sum([&](const StoreSpec& store) { return store.charge_kw.times(store.charge.max_kw() / efficiency); });
    const FloatVec discharge_kw =
        sum([&](const StoreSpec& store) { return store.max_discharge_kw().times(efficiency); });
    const auto free_share = [&](bool StoreSpec::*term) HWY_ATTR {
      return weighted_mean([&](const StoreSpec& store) { return store.*term ? 1 : 0; });
    };
    return {usable_kwh,
            hn::Neg(hn::Min(charge_kw, limit_kw)),
            hn::Min(discharge_kw, limit_kw),
            charge_kw * free_share(&StoreSpec::may_charge_from_grid),
            discharge_kw * free_share(&StoreSpec::may_export),
            weighted_mean([&](const StoreSpec& store) { return store.charge_efficiency() * efficiency; }),
            weighted_mean([&](const StoreSpec& store) { return store.discharge.level_by_kw.at(1) / efficiency; })};
  }

  /// The possible power that is nearest to `kw`, whatever the level.
  [[nodiscard]] HWY_INLINE FloatVec nearest_kw(FloatVec kw) const { return clamp_float(kw, min_kw, max_kw); }

  /// The highest import that the load and the stores can use.
  [[nodiscard]] HWY_INLINE FloatVec usable_import_kw(FloatVec net_kw) const {
    return hn::Max(net_kw, zero_float()) + from_grid_kw;
  }

  /// By how much the level falls at `kw`. The drain is at least the gain, so the larger product is the right one.
  [[nodiscard]] HWY_INLINE FloatVec fall_kwh(FloatVec kw, float hours) const {
    return hn::Max(kw * drain, kw * gain) * splat_float(hours);
  }
};

}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
