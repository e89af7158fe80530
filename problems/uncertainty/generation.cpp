#include "gridfront/problems/uncertainty/generation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/branches.hpp"
#include "gridfront/problems/series/maker.hpp"
#include "gridfront/problems/series/synthetic.hpp"
#include "gridfront/problems/uncertainty/sampling.hpp"

namespace gridfront::detail::problems {
namespace {

constexpr double most_futures = 5000;
constexpr double most_future_values = 5e7;
/// The unseen draws take the streams from this one on, which no count reaches.
constexpr std::uint32_t first_unseen_stream = 1U << 31U;

std::vector<std::string> generator_names() {
  return {"monte_carlo", "latin_hypercube", "roulette", "tree"};
}

std::vector<double> equally_likely(std::size_t count) {
  std::vector<double> probabilities(count, 1 / static_cast<double>(count));
  return probabilities;
}

/// The parts of a problem's series that differ between futures.
struct Uncertain {
  std::vector<const Config*> drawn;
  std::vector<const Config*> branching;
  bool has_years = false;

  explicit Uncertain(const SeriesReader& reader) {
    for (const SeriesReader::Entry& entry : reader.entries()) {
      for_each_part(*entry.series, [&](const Config& part) {
        if (randomness_of(part) != nullptr) drawn.push_back(&part);
        if (part.has("branches")) branching.push_back(&part);
        has_years = has_years || reader.maker().has_several_years(part);
      });
    }
  }
};

struct Growth {
  const Config& count_key;
  SamplePlan samples;
  bool crosses_draws = false;  ///< Each drawn series is a level of its own; otherwise they share one.
  std::uint32_t first_stream = 0;
  const Config* years = nullptr;
};

/// The draws' levels, then the years', then the branches'.
std::vector<std::vector<double>> levels_of(const Growth& growth, const Uncertain& uncertain,
                                           const SeriesReader& reader) {
  const std::size_t draw_levels =
      growth.crosses_draws ? uncertain.drawn.size() : std::min<std::size_t>(uncertain.drawn.size(), 1);
  std::vector<std::vector<double>> levels(draw_levels, equally_likely(growth.samples.count));
  levels.push_back(equally_likely(growth.years != nullptr ? growth.years->items.size() : 1));
  for (const Config* series : uncertain.branching) levels.push_back(branch_probabilities((*series)["branches"]));

  double count = 1;
  for (const std::vector<double>& level : levels) count *= static_cast<double>(level.size());
  const auto values_each =
      static_cast<double>(reader.horizon().steps * std::max(reader.entries().size(), uncertain.drawn.size()));
  const double most = std::min(most_futures, std::floor(most_future_values / values_each));
  if (count > std::max(most, 1.0))
    growth.count_key.fail(
        fmt::format("is {}, which gives {:.0f} scenarios; with these series there may be at most {:.0f}",
                    growth.count_key.text, count, most));
  return levels;
}

std::vector<Scenario> grow(Growth growth, const SeriesReader& reader) {
  const Uncertain uncertain(reader);
  SeriesMaker& maker = reader.maker();
  const std::vector<TreePath> paths = tree_paths(levels_of(growth, uncertain, reader));
  growth.samples.variables = hours_of(reader.horizon()).values.size();
  std::vector<std::vector<std::vector<double>>> samples;
  for (const Config* series : uncertain.drawn) {
    growth.samples.correlation = (*randomness_of(*series))["correlation"].number;
    StreamKey key = stream_of(*series, maker.seed());
    key.member = growth.first_stream;
    samples.push_back(draw_samples(growth.samples, key));
  }
  // Files are read here, so that the threads find them ready.
  for (const double year : growth.years != nullptr ? growth.years->numbers() : std::vector<double>()) {
    for (const SeriesReader::Entry& entry : reader.entries())
      static_cast<void>(maker.make(*entry.series, entry.quantity, {static_cast<int>(year)}));
  }

  std::vector<Scenario> futures(paths.size());
  parallel_for(paths.size(), [&](std::size_t index) {
    const std::vector<std::size_t>& branches = paths[index].branches;
    const std::size_t year_level = branches.size() - uncertain.branching.size() - 1;
    Variation variation;
    if (growth.years != nullptr) variation.year = static_cast<int>(growth.years->items[branches[year_level]].number);
    for (std::size_t i = 0; i < samples.size(); ++i)
      variation.chances[uncertain.drawn[i]] = samples[i][branches[growth.crosses_draws ? i : 0]];
    for (std::size_t i = 0; i < uncertain.branching.size(); ++i)
      variation.factors[uncertain.branching[i]] =
          (*uncertain.branching[i])["branches"].items[branches[year_level + 1 + i]]["scale"].number;
    futures[index] = {paths[index].probability, variation.year};
    for (const SeriesReader::Entry& entry : reader.entries())
      futures[index].values.push_back(maker.make(*entry.series, entry.quantity, variation));
  });
  return futures;
}

void check_years(const Config& keys, const Uncertain& uncertain) {
  if (keys.has("unseen_years") && !keys.has("years"))
    keys.fail("lacks the key years, which unseen_years must stay apart from");
  if (keys.has("years") && !uncertain.has_years)
    keys["years"].fail("has no effect: it needs a file of two years or more, whose series has no year, from or to");
  std::set<double> seen;
  for (const char* key : {"years", "unseen_years"}) {
    for (const Config& year : keys.has(key) ? keys[key].items : std::vector<Config>()) {
      if (!seen.insert(year.number).second) year.must("be listed only once, in years or in unseen_years");
    }
  }
}

}  // namespace

std::vector<Option> generation_keys() {
  const Option year = Option::integer("", "").between(1, 9999);
  return {
      Option::choice("generator", "How distributions and forecast errors are drawn; tree crosses each series' draws",
                     generator_names())
          .or_default("latin_hypercube"),
      Option::integer("count", "How many draws; for a tree, of each series").between(1, most_futures).or_default(20),
      Option::list("years", "Years of the files that have several, each a scenario", year).sized(1, 100).optional(),
      Option::integer("unseen", "Fresh draws on which the results are tested").between(0, 1000).or_default(10),
      Option::list("unseen_years", "Years of those files on which they are tested", year).sized(1, 100).optional()};
}

std::vector<Scenario> generate_scenarios(const Config& keys, const SeriesReader& reader) {
  const Uncertain uncertain(reader);
  check_years(keys, uncertain);
  if (uncertain.drawn.empty() && keys.states("count"))
    reader.inputs().notice(keys["count"].remark("has no effect, as no series has a distribution or a forecast_error"));
  const bool is_tree = keys["generator"].text == "tree";
  const Sampler sampler =
      is_tree ? Sampler::latin_hypercube : static_cast<Sampler>(index_of(generator_names(), keys["generator"].text));
  return grow({keys["count"], {sampler, keys["count"].count()}, is_tree, 0, keys.find("years")}, reader);
}

std::vector<Scenario> generate_unseen_scenarios(const Config& keys, const SeriesReader& reader) {
  const std::size_t draws = !keys.has("unseen") || Uncertain(reader).drawn.empty() ? 0 : keys["unseen"].count();
  if (draws == 0 && !keys.has("unseen_years")) return {};
  return grow({keys["unseen"],
               {Sampler::monte_carlo, std::max<std::size_t>(draws, 1)},
               false,
               first_unseen_stream,
               keys.find(keys.has("unseen_years") ? "unseen_years" : "years")},
              reader);
}

std::vector<Scenario> split_into_days(const std::vector<Scenario>& futures, const Config& period,
                                      const Horizon& horizon) {
  const Minute wait = minute_of_day(-horizon.start);
  if (minutes_per_day % horizon.step_minutes != 0 || wait % horizon.step_minutes != 0 ||
      horizon.start + wait + minutes_per_day > horizon.end())
    period.fail("is day, but the horizon has no whole day of whole steps");
  const auto length = static_cast<std::size_t>(minutes_per_day / horizon.step_minutes);
  const auto first = static_cast<std::size_t>(wait / horizon.step_minutes);
  const std::size_t count = (horizon.steps - first) / length;
  if (static_cast<double>(count * futures.size()) > most_futures)
    period.fail(fmt::format("is day, which gives {} scenarios; there may be at most {}, so lower count",
                            count * futures.size(), most_futures));
  std::vector<Scenario> days;
  for (const Scenario& future : futures) {
    for (std::size_t step = first; step + length <= horizon.steps; step += length) {
      Scenario& day = days.emplace_back(Scenario{future.probability / static_cast<double>(count), future.year, step});
      for (const std::span<const double> values : future.values)
        day.values.emplace_back(&values[step], &values[step] + length);
    }
  }
  return days;
}

}  // namespace gridfront::detail::problems
