#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gridfront/problems/series/measure/calendar.hpp"
#include "gridfront/problems/series/quantity.hpp"

namespace gridfront::detail::problems {

/// The unit that the problems work in: "kW", "per kWh".
[[nodiscard]] std::string_view unit_of(Quantity quantity);
[[nodiscard]] bool may_be_negative(Quantity quantity);
[[nodiscard]] bool follows_weekdays(Quantity quantity);

/// How to get from some unit to unit_of() its quantity.
struct Conversion {
  double factor = 1;
  double shift = 0;
  bool is_energy = false;  ///< An amount in each row, rather than a rate.

  [[nodiscard]] double factor_for(Minute row_minutes) const {
    return is_energy ? factor * (minutes_per_hour / static_cast<double>(row_minutes)) : factor;
  }
  [[nodiscard]] double apply(double value, Minute row_minutes) const { return value * factor_for(row_minutes) + shift; }
};

/// From the unit that the text is or mentions, as in "MW", "Price [EUR/MWh]" or "load_kwh".
[[nodiscard]] std::optional<Conversion> conversion_from(std::string_view text, Quantity quantity);

/// "W, kW, MW, ...", for a message.
[[nodiscard]] std::string_view known_units(Quantity quantity);

/// Whether the text is a unit and no more.
[[nodiscard]] bool is_unit(std::string_view text);

}  // namespace gridfront::detail::problems
