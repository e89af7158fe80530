#include "gridfront/problems/microgrid/kinds/kind.hpp"

#include <algorithm>

namespace gridfront::detail::problems::microgrid {
namespace {

constexpr std::size_t max_components = 1000;

/// It changes only while the library is loaded.
std::vector<Kind>& known_kinds() {
  static std::vector<Kind> kinds;
  return kinds;
}

Option components_option(std::string name, std::string help, bool are_sources) {
  std::vector<Option> types;
  for (const Kind& kind : known_kinds()) {
    if ((kind.read_output != nullptr) == are_sources) types.push_back(kind.declare());
  }
  std::ranges::sort(types, {}, &Option::name);
  return Option::named(std::move(name), std::move(help), Option::typed("", "Its kind", std::move(types)))
      .sized(0, max_components)
      .or_default("{}");
}

}  // namespace

KindRegistration::KindRegistration(Kind kind) noexcept {
  known_kinds().push_back(kind);
}

Option sources_option() {
  return components_option("renewables", "Renewable sources, by name", true);
}

Option stores_option() {
  return components_option("storage", "Stores, by name", false);
}

const Kind& kind_of(const Config& component) {
  return *std::ranges::find(known_kinds(), component["type"].text,
                            [](const Kind& kind) { return kind.declare().name; });
}

}  // namespace gridfront::detail::problems::microgrid
