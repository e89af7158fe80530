// Turns the weather of a PV source into series of light by direction. The sky model is applied to each row of the
// weather, with that row's own sun, and the results are then averaged over each step of the horizon.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "gridfront/problems/solar/sky.hpp"
#include "gridfront/problems/solar/sun_path.hpp"

namespace gridfront::detail::problems {

class SkyMaker {
 public:
  /// `weather` and `inputs` must outlive this object, and this object must outlive its use of a SeriesMaker.
  SkyMaker(const Config& weather, WeatherSite site, Inputs& inputs)
      : weather_(weather), site_(std::move(site)), inputs_(inputs) {}

  /// Returns the light of the sun and the sky in each step of one scenario; `reflected` is 0. The first call for a year
  /// checks its weather and may throw InputError. After that, several threads may call it at once for that year.
  [[nodiscard]] std::vector<Daylight> make(SeriesMaker& maker, const ScenarioDraw& draw);

 private:
  /// Returns the year's path of the sun. When it is first found, the weather is checked against it.
  const SunPath& checked_path(SeriesMaker& maker, std::optional<int> year);

  const Config& weather_;
  WeatherSite site_;
  Inputs& inputs_;
  std::map<std::optional<int>, SunPath> paths_;  ///< By the scenario's year.
};

}  // namespace gridfront::detail::problems
