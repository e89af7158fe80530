#include "gridfront/problems/uncertainty/scenario_sets.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/maker.hpp"
#include "gridfront/problems/uncertainty/reduction.hpp"

namespace gridfront::detail::problems {
namespace {

/// Each series counts in its own standard deviations, so that no unit outweighs another, and one that is the same in
/// all futures not at all. A distance is then the root mean square over the values.
WeightedPoints standardised(const Scenarios& futures) {
  WeightedPoints all{std::vector<std::vector<double>>(futures.size()), {}};
  for (const Scenario& future : futures) all.probabilities.push_back(future.probability);
  for (std::size_t series = 0; series < futures.front().values.size(); ++series) {
    if (std::ranges::all_of(
            futures, [&](const Scenario& each) { return each.values[series] == futures.front().values[series]; }))
      continue;
    const auto mean_of = [&](const auto& term) {
      double sum = 0;
      for (const Scenario& future : futures) {
        for (const double value : future.values[series]) sum += future.probability * term(value);
      }
      return sum / static_cast<double>(futures.front().values[series].size());
    };
    const double mean = mean_of([](double value) { return value; });
    const double deviation = std::sqrt(mean_of([&](double value) { return (value - mean) * (value - mean); }));
    for (std::size_t i = 0; i < futures.size() && deviation > 0; ++i) {
      for (const double value : futures[i].values[series]) all.points[i].push_back((value - mean) / deviation);
    }
  }
  return all;
}

Scenario mix_futures(const Scenarios& futures, const Representative& representative) {
  Scenario mixed = futures[representative.member];
  mixed.probability = representative.probability;
  for (std::size_t series = 0; series < mixed.values.size() && representative.mix[representative.member] < 1;
       ++series) {
    // As differences, so that a value that all share stays exactly itself.
    const std::vector<double>& own = futures[representative.member].values[series];
    for (std::size_t i = 0; i < futures.size(); ++i) {
      for (std::size_t step = 0; step < own.size(); ++step)
        mixed.values[series][step] += representative.mix[i] * (futures[i].values[series][step] - own[step]);
    }
  }
  return mixed;
}

void reduce_futures(GeneratedScenarios& made, const Config& keys, const Config* keep, const SeriesReader& reader) {
  const std::size_t count = made.generated.size();
  if (keep == nullptr && keys.states("reducer")) keys.fail("lacks the key keep, without which nothing is reduced");
  const ReductionPlan plan{static_cast<Reducer>(index_of(reducer_names(), keys["reducer"].text)),
                           keep != nullptr ? keep->count() : count, keys["represent"].text == "member",
                           keys["fuzziness"].number};
  const WeightedPoints all = standardised(made.generated);
  RandomStream random({reader.maker().seed(), Purpose::data});
  const Reduction reduction = reduce_points(all, plan, random);
  for (const Representative& representative : reduction.kept) {
    made.kept.push_back(mix_futures(made.generated, representative));
    made.members.push_back(representative.member);
  }
  made.distance = reduction.distance / std::sqrt(std::max(1.0, static_cast<double>(all.points.front().size())));
  if (keep != nullptr && made.kept.size() < plan.keep)
    reader.inputs().notice(
        keep->remark(fmt::format("is {}, but only {} scenarios differ", plan.keep, made.kept.size())));
  if (reduction.centres_coincide)
    reader.inputs().notice(keys["reducer"].remark(
        "gave centres that coincide, as the scenarios form no clusters; lower fuzziness, or use kmeans or backward"));
}

/// The places of a level's series among the reader's, which are then no longer `left`.
std::vector<std::size_t> series_of(const Config& level, const SeriesReader& reader, std::set<std::size_t>& left) {
  std::vector<std::string> names;
  for (const SeriesReader::Entry& entry : reader.entries()) names.push_back(short_path(*entry.series));
  std::vector<std::size_t> places;
  for (const Config& name : level["series"].items) {
    places.push_back(index_of(names, name.text));
    if (places.back() == names.size()) name.must("be one of the problem's series: " + join_words(names, "or"));
    if (left.erase(places.back()) == 0) name.must("be on only one level");
  }
  return places;
}

/// Reduces each level's series on their own, and keeps every combination of the levels.
void reduce_by_levels(GeneratedScenarios& made, const Config& keys, const SeriesReader& reader) {
  if (keys.has("keep")) keys["keep"].must("be left out, as each of the levels has its own");
  if (keys["period"].text == "day") keys["period"].must("be horizon, as levels would mix the series of different days");
  std::set<std::size_t> left;
  for (std::size_t i = 0; i < reader.entries().size(); ++i) left.insert(i);
  made.kept = {{1, std::nullopt, 0, made.generated.front().values}};
  made.members = {0};
  for (const Config& level : keys["levels"].items) {
    const std::vector<std::size_t> places = series_of(level, reader, left);
    GeneratedScenarios own;
    for (const Scenario& future : made.generated) {
      Scenario& part = own.generated.emplace_back(Scenario{future.probability});
      for (const std::size_t place : places) part.values.push_back(future.values[place]);
    }
    reduce_futures(own, keys, &level["keep"], reader);
    if (made.kept.size() * own.kept.size() > 1000)
      level["keep"].must("leave at most 1000 combinations with the other levels");
    GeneratedScenarios crossed{
        std::move(made.generated), {}, {}, std::move(made.unseen), std::max(made.distance, own.distance)};
    for (std::size_t i = 0; i < made.kept.size() * own.kept.size(); ++i) {
      const std::size_t branch = i % own.kept.size();
      Scenario& future = crossed.kept.emplace_back(made.kept[i / own.kept.size()]);
      future.probability *= own.kept[branch].probability;
      for (std::size_t k = 0; k < places.size(); ++k) future.values[places[k]] = own.kept[branch].values[k];
      crossed.members.push_back(&level == &keys["levels"].items.front() ? own.members[branch]
                                                                        : made.members[i / own.kept.size()]);
    }
    made = std::move(crossed);
  }
  for (const std::size_t place : left) {
    if (std::ranges::any_of(made.generated, [&](const Scenario& each) {
          return each.values[place] != made.generated.front().values[place];
        }))
      keys["levels"].fail(fmt::format("lack {}, which is uncertain", short_path(*reader.entries()[place].series)));
  }
}

void limit_steps(const GeneratedScenarios& made, const Config& keys) {
  constexpr std::size_t most_steps_in_all = 4'000'000;
  std::size_t steps = 0;
  for (const Scenarios* set : {&made.kept, &made.unseen})
    steps += set->empty() ? 0 : set->size() * set->front().values.front().size();
  if (steps > most_steps_in_all)
    keys.fail(
        fmt::format("have {} steps to simulate, and the limit is {}; lower keep or unseen", steps, most_steps_in_all));
}

}  // namespace

std::vector<std::string> reducer_names() {
  return {"kmeans", "fuzzy_cmeans", "backward"};
}

bool tests_on_days(const Config& keys) {
  return keys["period"].text == "day" && keys.has("risk") && keys["risk"].text == "cvar";
}

GeneratedScenarios make_scenarios(const Config& keys, const SeriesReader& reader) {
  GeneratedScenarios made{generate_scenarios(keys, reader), {}, {}, generate_unseen_scenarios(keys, reader)};
  if (keys["period"].text == "day") {
    // A few days are tested on the whole from which they came, if there is nothing else.
    if (made.unseen.empty()) made.unseen = made.generated;
    made.generated = split_into_days(made.generated, keys["period"], reader.horizon());
    if (tests_on_days(keys)) made.unseen = split_into_days(made.unseen, keys["period"], reader.horizon());
  }
  if (made.generated.size() == 1 && made.unseen.empty())
    reader.inputs().notice(
        keys.remark("give only one, as nothing is uncertain; give a series a distribution, a forecast_error or "
                    "branches, or list years"));
  if (keys.has("levels")) {
    reduce_by_levels(made, keys, reader);
  } else {
    reduce_futures(made, keys, keys.find("keep"), reader);
  }
  limit_steps(made, keys);
  return made;
}

std::string scenario_label(int year, const Horizon& horizon, bool is_day) {
  std::string of_year = year > 0 ? std::to_string(year) : "";
  if (!is_day) return of_year;
  const std::string day = format_time(horizon.start).substr(0, 10);
  return year > 0 ? of_year + day.substr(4) : day;
}

Horizon horizon_of(std::size_t first_step, bool is_day, const Horizon& whole) {
  if (!is_day) return whole;
  return {static_cast<std::size_t>(minutes_per_day / whole.step_minutes), whole.step_minutes,
          whole.time_of(first_step)};
}

}  // namespace gridfront::detail::problems
