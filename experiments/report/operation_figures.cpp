#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

#include "gridfront/experiments/report/figures.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/wording.hpp"
#include "gridfront/problems/series/file/time_stamp.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::experiments {
namespace {

using namespace problems;

struct Stretch {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// The time steps of a power balance.
class Steps {
 public:
  /// Throws std::invalid_argument if one of the balance's times cannot be read.
  explicit Steps(const PowerBalance& balance)
      : step_minutes_(std::max<Minute>(1, std::llround(balance.step_hours * minutes_per_hour))) {
    for (const std::string& text : balance.times) {
      const std::optional<TimeStamp> stamp = parse_time_stamp(text);
      const std::optional<Minute> midnight = stamp && !stamp->order_is_open ? midnight_of(stamp->date) : std::nullopt;
      if (!midnight) {
        throw std::invalid_argument(fmt::format(
            "the problem's power balance has the time {}; it must be written like 2025-01-31 13:00", quote(text)));
      }
      local_times_.push_back(*midnight + stamp->time.minute);
    }
    if (local_times_.empty()) local_times_.push_back(start_of_year(usual_year));
    while (local_times_.size() <= balance.load_kw.size()) local_times_.push_back(local_times_.back() + step_minutes_);
  }

  [[nodiscard]] std::size_t count() const { return local_times_.size() - 1; }
  [[nodiscard]] std::size_t count_in_days(Minute days) const {
    return static_cast<std::size_t>(std::max<Minute>(1, days * minutes_per_day / step_minutes_));
  }
  [[nodiscard]] Minute local_time(std::size_t step) const { return local_times_[step]; }
  [[nodiscard]] bool starts_day(std::size_t step) const { return minute_of_day(local_time(step)) < step_minutes_; }
  [[nodiscard]] double days_before(std::size_t step) const {
    return static_cast<double>(static_cast<Minute>(step) * step_minutes_) / minutes_per_day;
  }

 private:
  Minute step_minutes_;
  std::vector<Minute> local_times_;  ///< When each step begins, and then when the last one ends.
};

/// In days from the horizon's start, with ticks on hours, days or months.
Axis time_axis(const Steps& steps, Stretch stretch) {
  constexpr std::array months = {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  constexpr std::size_t most_ticks = 13;
  Axis axis{.label = "", .low = steps.days_before(stretch.first), .high = steps.days_before(stretch.end)};
  const double days = axis.high - axis.low;
  std::vector<Tick> ticks;
  for (std::size_t step = stretch.first; step <= stretch.end; ++step) {
    const bool starts_day = steps.starts_day(step);
    if (days > 2 && !starts_day) continue;
    const std::string time = format_time(steps.local_time(step));
    const int day = std::stoi(time.substr(8, 2));
    const std::string month = months.at(std::stoul(time.substr(5, 2)) - 1);
    if (days <= 90)
      ticks.push_back({steps.days_before(step), starts_day ? fmt::format("{} {}", day, month) : time.substr(11)});
    if (days > 90 && day == 1) ticks.push_back({steps.days_before(step), days > 400 ? time.substr(0, 7) : month});
  }
  for (std::size_t i = 0; i < ticks.size(); i += (ticks.size() + most_ticks - 1) / most_ticks)
    axis.ticks.push_back(ticks[i]);
  return axis;
}

int look_of_flow(const PowerBalance& balance, const std::string& name) {
  constexpr int yellow = 6;
  constexpr int red = 5;
  constexpr std::array plant_looks = {1, 4, 2, 3, 0, 7, 8, 9};
  const auto flow = std::ranges::find(balance.flows_kw, name, &PowerBalance::Part::name);
  const auto place = static_cast<std::size_t>(flow - balance.flows_kw.begin());
  return std::array{plant_looks[place % plant_looks.size()], grey, yellow, red}.at(
      static_cast<std::size_t>(flow != balance.flows_kw.end() ? flow->role : PowerBalance::Role::plant));
}

/// Piles the flows up from 0, what they give above it and what they take below. `reduce` turns a value a step
/// into one for each x of `shape`.
std::vector<Trail> piled(const PowerBalance& balance,
                         const std::function<std::vector<double>(const std::vector<double>&)>& reduce,
                         const Trail& shape) {
  std::vector<Trail> layers;
  for (const double sign : {1.0, -1.0}) {
    std::vector<double> edge(shape.x.size());
    for (const auto& [name, flow_kw, role] : balance.flows_kw) {
      std::vector<double> one_way = flow_kw;
      for (double& kw : one_way) kw = sign * kw > 1e-6 ? kw : 0;
      const std::vector<double> thickness = reduce(one_way);
      if (std::ranges::all_of(thickness, [](double value) { return value == 0; })) continue;
      Trail& layer =
          layers.emplace_back(Trail{name, shape.mark, look_of_flow(balance, name), shape.x, edge, {}, shape.x_end});
      std::ranges::transform(edge, thickness, edge.begin(), std::plus());
      layer.y_end = edge;
    }
  }
  return layers;
}

/// Of the whole weeks from the start, the one in which the states of charge move most.
Stretch busiest_week(const PowerBalance& balance, const Steps& steps) {
  const std::size_t length = std::min(steps.count(), steps.count_in_days(7));
  std::vector<double> movement(steps.count() / length);
  for (const auto& [name, states, role] : balance.states_of_charge) {
    for (std::size_t step = 1; step < movement.size() * length; ++step)
      movement[step / length] += std::abs(states[step] - states[step - 1]);
  }
  const auto week = static_cast<std::size_t>(std::ranges::max_element(movement) - movement.begin());
  return {week * length, (week + 1) * length};
}

Figure week_figure(const PowerBalance& balance, const Steps& steps) {
  const Stretch week = busiest_week(balance, steps);
  Trail shape{"", Mark::area};
  for (std::size_t step = week.first; step < week.end; ++step)
    shape.x.insert(shape.x.end(), {steps.days_before(step), steps.days_before(step + 1)});
  // A value holds from its step's start to its end.
  const auto stairs = [&](const std::vector<double>& values) {
    std::vector<double> doubled;
    for (std::size_t step = week.first; step < week.end; ++step) doubled.insert(doubled.end(), 2, values[step]);
    return doubled;
  };
  Panel power{time_axis(steps, week), {"Power (kW)"}, piled(balance, stairs, shape)};
  power.trails.push_back({balance.load_name, Mark::line, black, shape.x, stairs(balance.load_kw)});
  for (const PowerBalance::Part& mark : balance.reference_loads_kw)
    power.trails.push_back({mark.name, Mark::dashed_line, black, shape.x, stairs(mark.values)});
  Figure figure{
      "week",
      fmt::format(
          "Power flows from {}{}. Above 0 is what supplies the load; below 0, what is stored, sent away or lost.",
          format_time(steps.local_time(week.first)),
          week.end - week.first < steps.count() ? ", in the week in which the storage is busiest" : ""),
      {power}};
  if (balance.price.empty()) return figure;
  Panel prices{power.x, {"Price (per kWh)"}, {{"", Mark::line, black, shape.x, stairs(balance.price)}}, 110};
  if (!balance.export_price.empty()) {
    constexpr int purple = 7;
    prices.trails = {{"import price", Mark::line, purple, shape.x, stairs(balance.price)},
                     {"export price", Mark::dashed_line, purple, shape.x, stairs(balance.export_price)}};
  }
  figure.panels.push_back(std::move(prices));
  return figure;
}

Figure charge_figure(const PowerBalance& balance, const Steps& steps) {
  const bool by_day = steps.count() > steps.count_in_days(35);
  const std::size_t length = by_day ? steps.count_in_days(1) : 1;
  Figure figure{"charge", by_day ? "The state of charge: each day's mean, and the band from its least to its most."
                                 : "The state of charge at the end of each step."};
  for (const auto& [name, states, role] : balance.states_of_charge) {
    if (std::ranges::none_of(states, [](double state) { return state > 0; })) continue;
    Trail band{"", Mark::band, look_of_flow(balance, name)};
    Trail mean{name, Mark::line, band.look};
    for (std::size_t first = 0; first < steps.count(); first += length) {
      const auto part = std::span(states).subspan(first, std::min(length, steps.count() - first));
      band.x.push_back((steps.days_before(first + 1) + steps.days_before(first + part.size())) / 2);
      band.y.push_back(100 * std::ranges::min(part));
      band.y_end.push_back(100 * std::ranges::max(part));
      mean.y.push_back(100 * std::accumulate(part.begin(), part.end(), 0.0) / static_cast<double>(part.size()));
    }
    mean.x = band.x;
    figure.panels.push_back({time_axis(steps, {0, steps.count()}),
                             {.label = "State of charge (%)", .low = 0, .high = 102},
                             {band, mean},
                             180});
  }
  return figure;
}

Figure seasons_figure(const PowerBalance& balance, const Steps& steps) {
  const bool is_one_day = steps.count() <= steps.count_in_days(1);  // A typical day has no season by its date.
  std::vector<std::size_t> places(steps.count());
  for (std::size_t step = 0; step < steps.count() && !is_one_day; ++step)
    places[step] = static_cast<std::size_t>(calendar_hour(steps.local_time(step)).season);
  std::vector<std::string> names;
  for (const std::size_t season : std::set(places.begin(), places.end())) {
    std::ranges::replace(places, season, names.size());
    names.push_back(is_one_day ? "The day" : titled(season_names.at(season)));
  }
  const bool in_mwh = std::accumulate(balance.load_kw.begin(), balance.load_kw.end(), 0.0) * balance.step_hours >= 2e4;
  const auto totals = [&](const std::vector<double>& power_kw) {
    std::vector<double> energy(names.size());
    for (std::size_t step = 0; step < steps.count(); ++step)
      energy[places[step]] += power_kw[step] * balance.step_hours / (in_mwh ? 1000 : 1);
    return energy;
  };
  Trail shape{"", Mark::bar};
  Trail load{balance.load_name, Mark::diamond, black, {}, totals(balance.load_kw)};
  for (std::size_t i = 0; i < names.size(); ++i) {
    load.x.push_back(static_cast<double>(i));
    shape.x.push_back(load.x.back() - 0.27);
    shape.x_end.push_back(load.x.back() + 0.27);
  }
  Panel panel{Axis::of_names(names), {in_mwh ? "Energy (MWh)" : "Energy (kWh)"}, piled(balance, totals, shape)};
  if (names.size() == 1) panel.x.low = -(panel.x.high = 2);  // Or one bar would fill the page.
  panel.trails.push_back({"", Mark::line, black, {panel.x.low, panel.x.high}, {0, 0}});
  panel.trails.push_back(load);
  return {"seasons",
          is_one_day ? "Energy, supplied above 0 and taken below it."
                     : "Energy by season, supplied above 0 and taken below it. Winter is December to February.",
          {panel}};
}

}  // namespace

std::vector<Figure> operation_figures(const PowerBalance& balance) {
  const Steps steps(balance);
  std::vector<Figure> figures = {week_figure(balance, steps)};
  if (Figure charge = charge_figure(balance, steps); !charge.panels.empty()) figures.push_back(std::move(charge));
  figures.push_back(seasons_figure(balance, steps));
  for (std::size_t i = 0; i < figures.size() && !balance.carrier.empty(); ++i) {
    figures[i].name += "-" + case_slug(balance.carrier);
    figures[i].caption.insert(0, titled(balance.carrier) + ". ");
  }
  return figures;
}

}  // namespace gridfront::detail::experiments
