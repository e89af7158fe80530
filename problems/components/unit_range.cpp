#include "gridfront/problems/components/unit_range.hpp"

#include <cmath>

#include <fmt/core.h>

namespace gridfront::detail::problems {

Option units_option() {
  const auto count = [](const char* name, const char* help) { return Option::number(name, help).between(0, 1e9); };
  return Option::one_of(
      "units", "How many: a fixed number, or a range to choose from",
      {count("", ""),
       Option::section("{min, max}", "", {count("min", "The fewest").or_default(0), count("max", "The most")})});
}

UnitRange read_units(const Config& units, bool is_whole) {
  const Config& least = units.is_scalar() ? units : units["min"];
  const Config& most = units.is_scalar() ? units : units["max"];
  for (const Config* bound : {&least, &most}) {
    if (is_whole && bound->number != std::floor(bound->number)) bound->must("be a whole number");
  }
  if (least.number > most.number) least.must(fmt::format("not exceed max, {}", most.number));
  return {least.number, most.number, is_whole};
}

}  // namespace gridfront::detail::problems
