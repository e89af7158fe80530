#include "gridfront/problems/series/pattern.hpp"

#include <array>

namespace gridfront::detail::problems {
namespace {

constexpr std::array season_months = {"March to May", "June to August", "September to November",
                                      "December to February"};

std::vector<Option> one_day() {
  return {Option::number("", ""), Option::list("", "", Option::number("", "")).sized(24, 24)};
}

std::vector<Option> one_week() {
  std::vector<Option> forms = one_day();
  forms.push_back(Option::section("", "",
                                  {Option::one_of("weekday", "Monday to Friday", one_day()),
                                   Option::one_of("weekend", "Saturday and Sunday", one_day())}));
  return forms;
}

}  // namespace

Option pattern_option(std::string name, std::string help) {
  std::vector<Option> seasons;
  for (std::size_t i = 0; i < season_names.size(); ++i) {
    seasons.push_back(Option::one_of(season_names[i], season_months[i], one_week()).known_as("weekly pattern"));
  }
  std::vector<Option> forms = one_week();
  forms.push_back(Option::section("", "", std::move(seasons)));
  return Option::one_of(std::move(name), std::move(help), std::move(forms)).known_as("pattern");
}

const Config& pattern_at(const Config& pattern, const CalendarHour& when) {
  if (pattern.kind == Config::Kind::list) return pattern.items[when.hour];
  if (pattern.kind != Config::Kind::map) return pattern;
  if (pattern.has("weekday")) return pattern_at(pattern[when.weekend ? "weekend" : "weekday"], when);
  return pattern_at(pattern[season_names[static_cast<std::size_t>(when.season)]], when);
}

}  // namespace gridfront::detail::problems
