#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// A zone of the system's database, such as Europe/Berlin, or a fixed offset such as UTC+1.
class TimeZone {
 public:
  [[nodiscard]] static TimeZone fixed(Minute utc_offset);
  /// Whatever the name's case. None if there is no such zone.
  [[nodiscard]] static std::optional<TimeZone> named(std::string_view name);
  /// The zone that a heading such as "MTU (CET/CEST)" or "HourUTC" mentions.
  [[nodiscard]] static std::optional<TimeZone> mentioned_in(std::string_view text);
  /// What a name must be, with a suggestion for this one: "be a time zone such as ...".
  [[nodiscard]] static std::string rule_for(std::string_view name);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Against UTC, with its changes from half a year before `from` until as long after `to`.
  [[nodiscard]] Clock clock(Minute from, Minute to) const;

 private:
  TimeZone(std::string name, std::optional<Minute> utc_offset) : name_(std::move(name)), utc_offset_(utc_offset) {}

  std::string name_;
  std::optional<Minute> utc_offset_;
};

}  // namespace gridfront::detail::problems
