#include "support/reference.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>

#include <nlohmann/json.hpp>

#include "gridfront/framework/files.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::testing {

double Reference::profit_at(double self_sufficiency) const {
  std::size_t i = 1;
  while (i + 1 < corners.size() && -corners[i][1] < self_sufficiency) ++i;
  const double share = (self_sufficiency + corners[i - 1][1]) / (corners[i - 1][1] - corners[i][1]);
  return -std::lerp(corners[i - 1][0], corners[i][0], std::clamp(share, 0.0, 1.0));
}

double Reference::score(const std::vector<Costs>& front) const {
  const Costs origin = {std::max(idle[0], corners.back()[0]), std::max(idle[1], corners.front()[1])};
  double area = hypervolume(corners, origin);
  for (std::size_t i = 1; i < corners.size(); ++i) {
    area += (corners[i][0] - corners[i - 1][0]) * (corners[i - 1][1] - corners[i][1]) / 2;
  }
  return hypervolume(front, origin) / area;
}

std::optional<Reference> reference_case(const std::string& name) {
  const std::filesystem::path cases = GRIDFRONT_SHARED_DIR "/cases";
  if (!std::filesystem::exists(cases)) {
    std::cout << "Skipped: there is no folder " << cases << '\n';
    return {};
  }
  const auto json = nlohmann::json::parse(read_file(cases / "reference.json", mebibyte)).at(name);
  Reference reference{cases / (name + ".yaml"),
                      {-json["idle"]["profit"].get<double>(), -json["idle"]["self_sufficiency"].get<double>()},
                      json["max_profit"].get<double>(),
                      {}};
  for (const auto& corner : json["front"])
    reference.corners.push_back({-corner[0].get<double>(), -corner[1].get<double>()});
  return reference;
}

}  // namespace gridfront::testing
