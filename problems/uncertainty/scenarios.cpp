#include "gridfront/problems/uncertainty/scenarios.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/maker.hpp"
#include "gridfront/problems/uncertainty/generation.hpp"
#include "gridfront/problems/uncertainty/reduction.hpp"

namespace gridfront {
namespace {

using Futures = std::vector<Future>;

std::vector<std::string> reducer_names() {
  return {"kmeans", "fuzzy_cmeans", "backward"};
}

/// Each series counts in its own standard deviations, so that no unit outweighs another, and one that is the same in
/// all futures not at all. A distance is then the root mean square over the values.
WeightedPoints standardised(const Futures& futures) {
  WeightedPoints all{std::vector<std::vector<double>>(futures.size()), {}};
  for (const Future& future : futures) all.probabilities.push_back(future.probability);
  for (std::size_t series = 0; series < futures.front().values.size(); ++series) {
    if (std::ranges::all_of(futures,
                            [&](const Future& each) { return each.values[series] == futures.front().values[series]; }))
      continue;
    const auto mean_of = [&](const auto& term) {
      double sum = 0;
      for (const Future& future : futures) {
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

struct Made {
  Futures generated;
  Futures kept;
  std::vector<std::size_t> members;  ///< For each kept, the generated one that it is or is nearest to.
  Futures unseen;
  double distance = 0;
};

Future mix_futures(const Futures& futures, const Representative& representative) {
  Future mixed = futures[representative.member];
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

void reduce_futures(Made& made, const Config& keys, const Config* keep, const SeriesReader& reader) {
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
void reduce_by_levels(Made& made, const Config& keys, const SeriesReader& reader) {
  if (keys.has("keep")) keys["keep"].must("be left out, as each of the levels has its own");
  if (keys["period"].text == "day") keys["period"].must("be horizon, as levels would mix the series of different days");
  std::set<std::size_t> left;
  for (std::size_t i = 0; i < reader.entries().size(); ++i) left.insert(i);
  made.kept = {{1, std::nullopt, 0, made.generated.front().values}};
  made.members = {0};
  for (const Config& level : keys["levels"].items) {
    const std::vector<std::size_t> places = series_of(level, reader, left);
    Made own;
    for (const Future& future : made.generated) {
      Future& part = own.generated.emplace_back(Future{future.probability});
      for (const std::size_t place : places) part.values.push_back(future.values[place]);
    }
    reduce_futures(own, keys, &level["keep"], reader);
    if (made.kept.size() * own.kept.size() > 1000)
      level["keep"].must("leave at most 1000 combinations with the other levels");
    Made crossed{std::move(made.generated), {}, {}, std::move(made.unseen), std::max(made.distance, own.distance)};
    for (std::size_t i = 0; i < made.kept.size() * own.kept.size(); ++i) {
      const std::size_t branch = i % own.kept.size();
      Future& future = crossed.kept.emplace_back(made.kept[i / own.kept.size()]);
      future.probability *= own.kept[branch].probability;
      for (std::size_t k = 0; k < places.size(); ++k) future.values[places[k]] = own.kept[branch].values[k];
      crossed.members.push_back(&level == &keys["levels"].items.front() ? own.members[branch]
                                                                        : made.members[i / own.kept.size()]);
    }
    made = std::move(crossed);
  }
  for (const std::size_t place : left) {
    if (std::ranges::any_of(made.generated, [&](const Future& each) {
          return each.values[place] != made.generated.front().values[place];
        }))
      keys["levels"].fail(fmt::format("lack {}, which is uncertain", short_path(*reader.entries()[place].series)));
  }
}

/// The worst of some days can only be compared with the worst of other days.
bool tests_on_days(const Config& keys) {
  return keys["period"].text == "day" && keys.has("risk") && keys["risk"].text == "cvar";
}

void limit_steps(const Made& made, const Config& keys) {
  constexpr std::size_t most_steps_in_all = 4'000'000;
  std::size_t steps = 0;
  for (const Futures* set : {&made.kept, &made.unseen})
    steps += set->empty() ? 0 : set->size() * set->front().values.front().size();
  if (steps > most_steps_in_all)
    keys.fail(
        fmt::format("have {} steps to simulate, and the limit is {}; lower keep or unseen", steps, most_steps_in_all));
}

Made make_futures(const Config& keys, const SeriesReader& reader) {
  Made made{generate_futures(keys, reader), {}, {}, generate_unseen_futures(keys, reader)};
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

Table values_table(const Futures& futures, const SeriesReader& reader) {
  std::vector<std::vector<double>> numbers(3 + reader.entries().size());
  std::vector<std::string> times;
  for (std::size_t i = 0; i < futures.size(); ++i) {
    const Future& future = futures[i];
    for (std::size_t step = 0; step < future.values.front().size(); ++step) {
      numbers[0].push_back(static_cast<double>(i + 1));
      numbers[1].push_back(future.probability);
      numbers[2].push_back(static_cast<double>(step + 1));
      times.push_back(format_time(reader.horizon().clock_of(future.first_step + step)));
      for (std::size_t series = 0; series < future.values.size(); ++series)
        numbers[3 + series].push_back(future.values[series][step]);
    }
  }
  Table table;
  for (const char* name : {"scenario", "probability", "step"})
    table.push_back({name, std::move(numbers[table.size()])});
  table.push_back({"time", std::move(times)});
  for (std::size_t series = 0; series < reader.entries().size(); ++series)
    table.push_back({short_path(*reader.entries()[series].series), std::move(numbers[3 + series])});
  return table;
}

std::string future_label(int year, const Horizon& horizon, bool is_day) {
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

void exhibit_futures(const Made& made, bool by_day, const std::string& reducer, const SeriesReader& reader) {
  Inputs& inputs = reader.inputs();
  const std::array<std::pair<std::string, const Futures*>, 3> sets = {
      {{"generated", &made.generated}, {"reduced", &made.kept}, {"unseen", &made.unseen}}};
  std::vector<std::string> set_names;
  std::vector<std::string> labels;
  std::array<std::vector<double>, 3> numbers;
  for (const auto& [name, futures] : sets) {
    if (!futures->empty()) inputs.exhibit(name, [&, futures = futures] { return values_table(*futures, reader); });
    const bool is_day =
        by_day && (futures != &made.unseen ||
                   (!futures->empty() && futures->front().values.front().size() < reader.horizon().steps));
    for (std::size_t i = 0; i < futures->size(); ++i) {
      const Future& future = (*futures)[i];
      set_names.push_back(name);
      numbers[0].push_back(static_cast<double>(i + 1));
      numbers[1].push_back(future.probability);
      numbers[2].push_back(futures == &made.kept ? static_cast<double>(made.members[i] + 1)
                                                 : std::numeric_limits<double>::quiet_NaN());
      labels.push_back(
          future_label(future.year.value_or(0), horizon_of(future.first_step, is_day, reader.horizon()), is_day));
    }
  }
  inputs.exhibit("probabilities", [&] {
    return Table{{"set", set_names},
                 {"scenario", numbers[0]},
                 {"probability", numbers[1]},
                 {"member", numbers[2]},
                 {"label", labels}};
  });
  inputs.exhibit("reduction", [&] {
    return Table{{"reducer", std::vector{made.kept.size() < made.generated.size() ? reducer : "none"}},
                 {"generated", std::vector{static_cast<double>(made.generated.size())}},
                 {"kept", std::vector{static_cast<double>(made.kept.size())}},
                 {"distance", std::vector{made.distance}}};
  });
}

void number_unless_distinct(std::vector<Scenario>& scenarios) {
  std::set<std::string> names;
  for (const Scenario& scenario : scenarios) names.insert(scenario.name);
  if (names.size() == scenarios.size() && !names.contains("")) return;
  for (std::size_t i = 0; i < scenarios.size(); ++i) scenarios[i].name = std::to_string(i + 1);
}

/// `futures` is called only when nothing is replayed.
std::vector<Scenario> frozen_scenarios(const std::string& key, const std::function<const Futures&()>& futures,
                                       bool are_days, const SeriesReader& reader) {
  const std::vector<double>& index = reader.inputs().freeze(key, [&] {
    std::vector<double> flat;
    for (const Future& future : futures())
      flat.insert(flat.end(), {future.probability, static_cast<double>(future.year.value_or(0)),
                               static_cast<double>(future.first_step)});
    return flat;
  });
  std::vector<Scenario> scenarios;
  for (std::size_t i = 0; i < index.size() / 3; ++i) {
    const Horizon horizon = horizon_of(static_cast<std::size_t>(index[3 * i + 2]), are_days, reader.horizon());
    std::vector<SeriesReader::Entry> entries;
    for (const SeriesReader::Entry& entry : reader.entries()) {
      const std::vector<double>& values =
          reader.inputs().freeze(fmt::format("{}.{}.{}", key, i + 1, short_path(*entry.series)),
                                 [&] { return futures()[i].values[entries.size()]; });
      if (values.size() != horizon.steps) entry.series->fail("was stored with another length than its scenario's");
      entries.push_back({entry.series, entry.quantity, values});
    }
    const auto year = static_cast<int>(index[3 * i + 1]);
    scenarios.push_back({{future_label(year, horizon, are_days), index[3 * i],
                          static_cast<double>(reader.horizon().steps) / static_cast<double>(horizon.steps)},
                         reader.with(horizon, std::move(entries))});
  }
  number_unless_distinct(scenarios);
  return scenarios;
}

ScenarioSet only_scenario(const SeriesReader& reader) {
  Future only;
  for (const SeriesReader::Entry& entry : reader.entries()) only.values.push_back(entry.values);
  exhibit_futures({{only}, {only}, {0}, {}}, false, "none", reader);
  return {{{{}, reader}}, {}, {}};
}

}  // namespace

Option scenarios_option(std::vector<Option> more_keys) {
  std::vector<Option> keys = generation_keys();
  keys.insert(
      keys.end(),
      {Option::choice("period", "What a scenario is: the whole horizon, or one representative day of it",
                      {"horizon", "day"})
           .or_default("horizon"),
       Option::integer("keep", "Reduces them to this many").between(1, 1000).optional(),
       Option::list(
           "levels", "Or reduces groups of series on their own, and combines those as a tree",
           Option::section(
               "", "",
               {Option::list("series", "Their keys, such as renewables.wind.power", Option::text("", "")).sized(1, 100),
                Option::integer("keep", "How many").between(1, 1000)}))
           .sized(1, 10)
           .optional(),
       Option::choice("reducer", "How", reducer_names()).or_default("kmeans"),
       Option::choice("represent", "What stands for a cluster: its most central member, or its mean, which is smoother",
                      {"member", "centre"})
           .or_default("member"),
       Option::number("fuzziness", "The exponent of fuzzy_cmeans").between(1.01, 10).or_default(2)});
  keys.insert(keys.end(), more_keys.begin(), more_keys.end());
  return Option::section("scenarios", "Several futures, on all of which each solution is scored", std::move(keys))
      .optional();
}

ScenarioSet read_scenarios(const Config& problem, const SeriesReader& reader) {
  if (!problem.has("scenarios")) return only_scenario(reader);
  const Config& keys = problem["scenarios"];
  const bool by_day = keys["period"].text == "day";
  std::optional<Made> made;
  const std::vector<double>& reduction = reader.inputs().freeze(keys.path, [&] {
    exhibit_futures(made.emplace(make_futures(keys, reader)), by_day, keys["reducer"].text, reader);
    return std::vector{static_cast<double>(made.value().generated.size()), made.value().distance};
  });
  ScenarioSet set{
      frozen_scenarios(
          keys.path + ".searched", [&]() -> const Futures& { return made.value().kept; }, by_day, reader),
      frozen_scenarios(
          keys.path + ".unseen", [&]() -> const Futures& { return made.value().unseen; }, tests_on_days(keys), reader),
      {}};
  if (set.searched.empty()) keys.fail("were stored without any scenario");
  const bool is_reduced = static_cast<double>(set.searched.size()) < reduction.at(0);
  set.summary = fmt::format("scenarios: {}{}{}; {} to test on", set.searched.size(), by_day ? " days" : "",
                            is_reduced ? fmt::format(" of {}, by {}, at a distance of {:.3g} standard deviations",
                                                     reduction.at(0), keys["reducer"].text, reduction.at(1))
                                       : "",
                            set.unseen.empty() ? "none" : std::to_string(set.unseen.size()));
  return set;
}

}  // namespace gridfront
