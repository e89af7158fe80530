// Checks weather data against the sun's path. A wrong time zone, or a wrong sign of the latitude or longitude, leaves
// the yearly GHI as it is, but spoils the irradiance on a tilted plane. It shows as daylight at the wrong times.
#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/solar/sky.hpp"
#include "gridfront/problems/solar/sun_path.hpp"

namespace gridfront::detail::problems {

/// `rows` has the irradiance in each row of `path`, and `year` is the scenario's. Throws InputError if a file has much
/// of its light at night. Warns if other series do, if the days are not centred on solar noon, or if GHI, DNI and DHI
/// contradict each other.
void check_daylight(const Config& weather, const SunPath& path, const std::vector<Irradiance>& rows,
                    std::optional<int> year, SeriesMaker& maker, Inputs& inputs);

/// Throws InputError, naming the line, if a row of this file or list is brighter than sunlight can be.
void check_brightness(const Config& series, std::optional<int> year, SeriesMaker& maker);

}  // namespace gridfront::detail::problems
