#include "gridfront/problems/common/objectives.hpp"

#include <algorithm>

namespace gridfront::detail::problems {

Option objectives_option(std::span<const Objective> known, std::string default_yaml) {
  std::vector<std::string> names(known.size());
  std::ranges::transform(known, names.begin(), &Objective::name);
  return Option::list("objectives", "What to optimise", Option::choice("", "", std::move(names)))
      .sized(1, known.size())
      .or_default(std::move(default_yaml));
}

std::vector<std::size_t> read_objectives(const Config& listed, std::span<const Objective> known) {
  std::vector<std::size_t> indices;
  for (const Config& item : listed.items) {
    const auto index = static_cast<std::size_t>(std::ranges::find(known, item.text, &Objective::name) - known.begin());
    if (std::ranges::count(indices, index) > 0) item.must("be listed only once");
    indices.push_back(index);
  }
  return indices;
}

}  // namespace gridfront::detail::problems
