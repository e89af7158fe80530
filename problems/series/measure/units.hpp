// Recognises units in text, such as a column's heading, and converts input time series to the units that the problems
// work in.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gridfront/problems/series/measure/calendar.hpp"
#include "gridfront/problems/series/quantity.hpp"

namespace gridfront::detail::problems {

/// The unit in which the problems hold a quantity, such as "kW" or "per kWh".
[[nodiscard]] std::string_view unit_of(Quantity quantity);
[[nodiscard]] bool may_be_negative(Quantity quantity);
[[nodiscard]] bool is_load(Quantity quantity);
/// Returns max(0, drawn) for a randomly drawn value of a quantity that cannot be negative, and `drawn` for any other. A
/// net load (load less local generation) is also clipped if `expected`, its value without the randomness, is at least
/// 0. Chance alone thus does not turn a load into a surplus.
[[nodiscard]] double clip_draw(double drawn, double expected, Quantity quantity);
/// Whether the quantity depends on human activity, and so has a weekly cycle, rather than on the weather.
[[nodiscard]] bool follows_weekdays(Quantity quantity);

/// A conversion from some unit to unit_of() the quantity: value * factor + shift.
struct Conversion {
  double factor = 1;
  double shift = 0;
  /// Whether the values are energy per row, such as kWh. They are then also divided by the row's length in hours.
  bool is_energy = false;

  [[nodiscard]] double factor_for(Minute row_minutes) const {
    return is_energy ? factor * (minutes_per_hour / static_cast<double>(row_minutes)) : factor;
  }
  [[nodiscard]] double apply(double value, Minute row_minutes) const { return value * factor_for(row_minutes) + shift; }
};

/// Returns the conversion from the unit that `text` is or contains, as in "MW", "Price [EUR/MWh]" or "load_kwh". Empty
/// if the text has no unit of that quantity.
[[nodiscard]] std::optional<Conversion> conversion_from(std::string_view text, Quantity quantity);

/// Lists the units that are accepted for a quantity, for an error message.
[[nodiscard]] std::string_view known_units(Quantity quantity);

/// Whether the text consists of a unit alone, as "kWh" does and "Load (kWh)" does not.
[[nodiscard]] bool is_unit(std::string_view text);

}  // namespace gridfront::detail::problems
