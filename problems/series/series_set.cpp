#include "gridfront/problems/series/series_set.hpp"

#include "gridfront/problems/series/series.hpp"
#include "gridfront/problems/series/site_time.hpp"

namespace gridfront {

using namespace detail::problems;

std::vector<Option> series_options(const std::vector<SeriesKey>& keys) {
  std::vector<Option> options = horizon_options();
  auto place = options.begin();
  for (const SeriesKey& key : keys) place = options.insert(place, series_option(key.name, key.help)) + 1;
  return options;
}

SeriesSet read_series(const std::vector<SeriesKey>& keys, const Config& problem, Inputs& inputs) {
  SeriesReader reader(problem, problem[keys.at(0).name], inputs);
  const Horizon& horizon = reader.horizon();
  SeriesSet set{horizon.step_hours()};
  for (const SeriesKey& key : keys) set.values[key.name] = reader.read(problem[key.name], key.quantity);
  for (std::size_t step = 0; step < horizon.steps; ++step)
    set.times.push_back(format_time(horizon.local_time_of(step)));
  set.summary = reader.summary();
  return set;
}

}  // namespace gridfront
