#include "gridfront/problems/forecast/day_ahead.hpp"

#include "support/catch.hpp"
#include "support/data_files.hpp"

namespace gridfront::testing {
namespace {

/// 200 days whose level alternates between 4 and 10, with noise.
std::vector<double> alternating_days() {
  RandomStream random({1, Purpose::data});
  std::vector<double> hours;
  for (int day = 0; day < 200; ++day) {
    for (int hour = 0; hour < 24; ++hour) hours.push_back((day % 2 == 0 ? 4 : 10) + random.uniform(-1, 1));
  }
  return hours;
}

TEST_CASE("forecast: back-propagation agrees with finite differences") {
  RandomStream random({1, Purpose::data});
  Perceptron network(3, 4, 2, random);
  for (double& weight : network.weights()) weight = random.uniform(-1, 1);
  const std::vector<Perceptron::Example> examples = {{{0.3, -1.2, 0.8}, {1, -0.5}}, {{-0.7, 0.1, 2}, {0.2, 0.9}}};
  std::vector<double> gradient;
  static_cast<void>(network.loss(examples, &gradient));
  REQUIRE(gradient.size() == 26);
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    const double weight = network.weights()[i];
    network.weights()[i] = weight + 1e-6;
    const double above = network.loss(examples);
    network.weights()[i] = weight - 1e-6;
    CHECK_THAT(gradient[i], WithinAbs((above - network.loss(examples)) / 2e-6, 1e-8));
    network.weights()[i] = weight;
  }
}

TEST_CASE("forecast: it learns a pattern, and nothing from the days that it is tested on") {
  std::vector<double> hours = alternating_days();
  const DayAheadForecast forecast(hours, 1);
  // The noise has a variance of 1/3, and the level is 3 from its mean.
  CHECK_THAT(forecast.errors().with_outlook, WithinRel(std::sqrt(1.0 / 3), 0.05));
  CHECK_THAT(forecast.errors().persistence, WithinRel(std::sqrt(36 + 2.0 / 3), 0.02));
  CHECK_THAT(forecast.errors().mean, WithinRel(std::sqrt(9 + 1.0 / 3), 0.02));

  for (std::size_t hour = 24 * (forecast.training_days() + 1); hour < hours.size(); ++hour)
    hours[hour] = 100 - 7 * hours[hour];
  const DayAheadForecast other(hours, 1);
  REQUIRE(forecast.predict_next_day(std::span(hours).first(24), Trend::unknown).size() == 24);
  for (const Trend trend : {Trend::rising, Trend::falling, Trend::unknown})
    CHECK(other.predict_next_day(std::span(hours).first(24), trend) ==
          forecast.predict_next_day(std::span(hours).first(24), trend));
  CHECK(other.errors().with_outlook > 10);
}

TEST_CASE("forecast: a file with an outlook gives the next day, and says how good it is") {
  DispatchFolder site;
  const std::vector<double> hours = alternating_days();
  site.write("wind.csv", stamped_file("time,kW", {2024, 1, 1}, 4800, 60, [&](int row) { return hours[row]; }));
  const std::string keys =
      "load: 1, price: 1, renewables: {w: {type: profile, power: {file: wind.csv, outlook: falling";
  const Numbers forecast_kw = site.plant(keys + "}}}, hours: 24").renewable_kw;
  REQUIRE(forecast_kw.size() == 24);
  for (const double kw : forecast_kw) CHECK_THAT(kw, WithinAbs(4, 0.4));
  CHECK_THAT(site.notices(), ContainsSubstring("is a forecast for 2024-07-19") &&
                                 ContainsSubstring("on the 50 after them") && ContainsSubstring("persistence has 6."));
  CHECK_THAT(site.error_for(keys + "}}}"), ContainsSubstring("gives a forecast for one day"));
  CHECK_THAT(site.error_for(keys + ", to: 2024-01-20}}}, hours: 24"), ContainsSubstring("needs at least 60"));
}

TEST_CASE("forecast: it is on the site's clock, and warns if the history ends elsewhere") {
  DispatchFolder site;
  site.write("utc.csv", stamped_file("time (UTC),kW", {2024, 1, 1}, 4800, 60,
                                     [](int row) { return (row % 24 == 12 ? 20 : 1) + row / 24 % 2; }));
  const std::string keys =
      "load: 1, price: 1, hours: 24, renewables: {w: {type: profile, power: {file: utc.csv, outlook: unknown}}}, ";
  for (const auto& [clock, hour] :
       {std::pair("timezone: Asia/Tokyo", 21), {"timezone: Europe/Berlin, start: 2024-06-01", 14}}) {
    const Numbers power_kw = site.plant(keys + clock).renewable_kw;
    CHECK(std::ranges::max_element(power_kw) - power_kw.begin() == hour);
  }
  CHECK_THAT(site.notices(), ContainsSubstring("but the horizon starts at 2024-06-01"));
}

}  // namespace
}  // namespace gridfront::testing
