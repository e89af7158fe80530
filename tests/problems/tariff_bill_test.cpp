// Bills against NREL's System Advisor Model (SAM), and against hand calculations.
#include <fstream>

#include "gridfront/framework/files.hpp"

#include "support/data_files.hpp"
#include "support/tariffs.hpp"

namespace gridfront::testing {
namespace {

std::vector<Bill> bills_for(const std::string& yaml, const Horizon& horizon, const std::vector<double>& net_kw,
                            const std::string& json = "") {
  return checked_bills(Billing(tariff_of(yaml, json, horizon).tariff, horizon), horizon, net_kw);
}

/// A power for each month, drawn in its first hour only. It is therefore both the month's peak and its energy.
std::vector<double> first_hours(const Horizon& horizon, const std::vector<double>& monthly_kw) {
  std::vector<double> net_kw(horizon.steps);
  std::size_t month = 0;
  for (std::size_t step = 0; step < horizon.steps && month < monthly_kw.size(); ++step) {
    const Minute time = horizon.local_time_of(step);
    if (date_of(time).day == 1 && minute_of_day(time) == 0) net_kw[step] = monthly_kw[month++];
  }
  return net_kw;
}

void check_bill_items(const std::vector<Bill>& bills, double Bill::*item, const std::vector<double>& expected) {
  REQUIRE(bills.size() == expected.size());
  for (std::size_t month = 0; month < bills.size(); ++month) {
    CAPTURE(month);
    CHECK(bills[month].*item == near(expected[month], 1e-10));
  }
}

std::vector<double> hourly_column(const std::string& file, bool has_heading) {
  std::ifstream lines(file);
  std::string heading;
  if (has_heading) lines >> heading;
  std::vector<double> values;
  for (double value = 0; lines >> value;) values.push_back(value);
  REQUIRE(values.size() == 8760);
  return values;
}

TEST_CASE("tariff: an office's six bills are those of SAM to a cent") {
  const auto load_file = published_file("load_one_column_office.csv");
  if (!load_file) return;
  const std::vector<double> load_kw = hourly_column(*load_file, false);
  std::vector<double> net_kw = hourly_column(GRIDFRONT_SHARED_DIR "/cases/series/office-pv.csv", true);
  for (std::size_t step = 0; step < net_kw.size(); ++step) net_kw[step] = load_kw[step] - net_kw[step];
  for (const auto& [name, without_pv, with_pv] : {std::tuple{"flat_demand", 767'651.38, 483'283.12},
                                                  {"tou_demand", 845'837.73, 509'499.95},
                                                  {"tiered_fixed", 583'803.53, 301'241.61}}) {
    const std::string json = read_file(fmt::format(GRIDFRONT_SHARED_DIR "/cases/tariffs/{}.json", name), mebibyte);
    CHECK_THAT(total_billed(bills_for("{file: rate.json}", year_2018(), load_kw, json)), WithinAbs(without_pv, 0.005));
    CHECK_THAT(total_billed(bills_for("{file: rate.json}", year_2018(), net_kw, json)), WithinAbs(with_pv, 0.005));
  }
}

TEST_CASE("tariff: ratchets and minimum charges and net metering are billed as by SAM") {
  // In whole kW, so that SAM got the same numbers. It exports on balance from May to August.
  std::vector<double> net_kw;
  for (int hour = 0; hour < 8760; ++hour) {
    const int summer = 182 - std::abs(hour / 24 - 182);
    const int sun = std::max(0, 6 - std::abs(hour % 24 - 12));
    net_kw.push_back(240 + hour * 37 % 101 - summer - summer * sun);
  }
  const std::string energy = R"("energyratestructure": [[{"max": 50000, "rate": 0.1, "sell": 0.03},
                                                          {"rate": 0.12, "adj": 0.01, "sell": 0.03}]])";
  const std::string demand = R"("flatdemandstructure": [[{"max": 200, "rate": 12}, {"rate": 9}]],
                                "flatdemandmonths": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], )";
  // The totals are from Utilityrate5 of PySAM 7.1.1, with its metering options 2, 1 and 0.
  const std::vector<std::tuple<std::string, std::string, double>> cases = {
      {"net_billing", demand + R"("lookbackpercent": 0.95, "lookbackrange": 3)", 157'914.32},
      {"net_billing", demand + R"("lookbackpercent": 0.8, "lookbackmonths": [1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0])",
       157'832.42},
      {"net_billing", demand + R"("demandratchetpercentage": [0.6, 0.9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0])", 158'167.22},
      {"net_billing", demand + R"("mincharge": 9000, "minchargeunits": "$/month")", 172'479.03},
      {"monthly_net_metering", R"("fixedchargefirstmeter": 600, "fixedchargeunits": "$/year")", 88'363.85},
      {"annual_net_metering", R"("fixedchargefirstmeter": 50, "fixedchargeunits": "$/month")", 65'862.11},
      {"annual_net_metering", R"("mincharge": 500, "minchargeunits": "$/month")", 68'762.11},
      {"annual_net_metering", R"("mincharge": 90000, "minchargeunits": "$/year")", 90'000.00}};
  for (const auto& [metering, fields, total] : cases) {
    const std::string json = fmt::format("{{{}, {}}}", energy, fields);
    CAPTURE(json);
    CHECK_THAT(total_billed(bills_for("{file: rate.json, metering: " + metering + "}", year_2018(), net_kw, json)),
               WithinAbs(total, 0.005));
  }
}

TEST_CASE("tariff: a ratchet bills a share of the peaks that it still remembers") {
  const Horizon horizon = days_from({2018, 1, 1}, 151);
  const std::vector<double> net_kw = first_hours(horizon, {100, 20, 70, 10, 10});
  const auto demand = [&](const std::string& ratchet) {
    return bills_for("{energy: {all: {price: 0}}, monthly_demand: {all: {price: 2}}, ratchet: " + ratchet + "}",
                     horizon, net_kw);
  };
  // April and May remember 70 kW. They do not remember the 80 kW that March was billed for.
  check_bill_items(demand("{share: 0.8, lookback_months: 2}"), &Bill::demand, {200, 160, 160, 112, 112});
  check_bill_items(demand("{share: 0.5, months: mar}"), &Bill::demand, {200, 40, 140, 70, 70});
}

TEST_CASE("tariff: a ratchet on periods acts only in the months that have the period") {
  const Horizon horizon = days_from({2018, 1, 1}, 90);
  const auto bills = bills_for(R"({energy: {all: {price: 0}}, demand: {night: {price: 2, hours: 0-6, months: [1, 3]}},
                                   ratchet: {share: 0.5, covers_periods: true}})",
                               horizon, first_hours(horizon, {100, 400, 10}));
  check_bill_items(bills, &Bill::demand, {200, 0, 100});
}

TEST_CASE("tariff: minimum charges top up a month and then the year") {
  const Horizon horizon = days_from({2018, 1, 1}, 90);
  const std::vector<double> net_kw = first_hours(horizon, {100, 10, -40});
  const std::string keys = "{energy: {all: {price: 1}}, sell_price: 0.5, fixed_charge: {per_month: 5}, ";
  // Without a minimum the bills are 105, 15 and -15.
  check_bill_items(bills_for(keys + "minimum_charge: {per_day: 1}}", horizon, net_kw), &Bill::minimum, {0, 13, 46});
  // A quarter of 800 is due, and 105 + 30 + 30 is paid.
  check_bill_items(bills_for(keys + "minimum_charge: {per_month: 30, per_year: 800}}", horizon, net_kw), &Bill::minimum,
                   {0, 15, 45 + 35});
  // Net metering pays its 20 apart.
  check_bill_items(
      bills_for(keys + "minimum_charge: {per_month: 30}, metering: monthly_net_metering}", horizon, net_kw),
      &Bill::minimum, {0, 15, 25});
}

TEST_CASE("tariff: exports under each rule of metering") {
  const Horizon horizon = days_from({2018, 1, 1}, 90);
  std::vector<double> net_kw = first_hours(horizon, {100, 100, 100});
  net_kw[1] = -250;
  const auto bills = [&](const std::string& rule) {
    return bills_for("{energy: {all: {price: 1}}, sell_price: 0.1, metering: " + rule + "}", horizon, net_kw);
  };
  check_bill_items(bills("net_billing"), &Bill::energy, {100, 100, 100});
  check_bill_items(bills("net_billing"), &Bill::export_credit, {25, 0, 0});
  check_bill_items(bills("monthly_net_metering"), &Bill::energy, {0, 100, 100});
  check_bill_items(bills("monthly_net_metering"), &Bill::export_credit, {15, 0, 0});
  check_bill_items(bills("annual_net_metering"), &Bill::energy, {0, 0, 50});
  net_kw[1] = -340;
  check_bill_items(bills("annual_net_metering"), &Bill::export_credit, {0, 0, 4});
}

TEST_CASE("tariff: a surplus offsets only its own period and follows it into the next season") {
  const Horizon horizon = days_from({2018, 1, 1}, 59);
  std::vector<double> net_kw = first_hours(horizon, {10, 10});
  net_kw[12] = -50;
  net_kw[31 * 24 + 12] = 80;
  const auto bills = bills_for(R"({metering: annual_net_metering, energy: {night: {price: 1},
      winter: {price: 2, months: jan, hours: 8-20}, spring: {price: 3, months: feb, hours: 8-20}}})",
                               horizon, net_kw);
  check_bill_items(bills, &Bill::energy, {10, 10 + 3 * 30});
}

TEST_CASE("tariff: periods share the month's tiers in proportion to their energy") {
  const Horizon horizon = days_from({2018, 1, 1}, 31);
  std::vector<double> net_kw = first_hours(horizon, {300});
  net_kw[12] = 100;
  const auto bills = bills_for(R"({fuel_adjustment: [0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], energy: {
      night: {price: [{price: 1, up_to_kwh: 200}, {price: 2}]},
      day: {price: [{price: 3, up_to_kwh: 200}, {price: 5}], hours: 8-20}}})",
                               horizon, net_kw);
  check_bill_items(bills, &Bill::energy, {150 * 1 + 150 * 2 + 50 * 3 + 50 * 5 + 400 * 0.5});
}

TEST_CASE("tariff: a leap February has 29 days and a part month has its share") {
  const Horizon horizon = days_from({2024, 2, 1}, 29 + 31 + 10, 15);
  const auto bills = bills_for(R"({energy: {all: {price: [{price: 1, up_to_kwh_per_day: 20}, {price: 2}]}},
      monthly_demand: {all: {price: 30}}, fixed_charge: {per_day: 1, per_month: 60, per_year: 360}})",
                               horizon, std::vector<double>(horizon.steps, 1));
  // Each day has 20 kWh at 1 and 4 kWh at 2.
  check_bill_items(bills, &Bill::energy, {29 * 28, 31 * 28, 10 * 28});
  check_bill_items(bills, &Bill::demand, {30, 30, 10});
  check_bill_items(bills, &Bill::fixed, {29 + 90, 31 + 90, 10 + 30});
}

TEST_CASE("tariff: each year of a long horizon is settled apart") {
  const Horizon horizon = days_from({2023, 7, 1}, 731, minutes_per_day);
  std::vector<double> net_kw(horizon.steps);
  net_kw.front() = -10;
  net_kw.back() = 20;
  const auto bills = bills_for(R"({energy: {all: {price: 1}}, sell_price: 0.1, metering: annual_net_metering,
                                   minimum_charge: {per_year: 100}})",
                               horizon, net_kw);
  REQUIRE(bills.size() == 24);
  CHECK(bills[11].export_credit == near(24));
  CHECK(bills[11].minimum == near(100));
  CHECK(total_billed(bills) == near(100 - 24 + 480));
}

TEST_CASE("tariff: the meter averages a demand over its window") {
  const Horizon horizon = days_from({2018, 1, 1}, 31, 15);
  std::vector<double> net_kw(horizon.steps);
  std::ranges::copy(std::array{-40, 100, 80, 60}, net_kw.begin());
  for (const auto& [minutes, peak_kw] : {std::pair{15, 100.0}, {30, 70.0}, {60, 60.0}}) {
    const std::string keys = "{energy: {all: {price: 0}}, monthly_demand: {all: {price: 1}}, demand_window_minutes: ";
    check_bill_items(bills_for(keys + std::to_string(minutes) + "}", horizon, net_kw), &Bill::demand, {peak_kw});
  }
}

TEST_CASE("tariff: periods and months follow the wall clock") {
  Horizon horizon = days_from({2025, 3, 1}, 31);
  horizon.clock = {0, {{*midnight_of({2025, 3, 30}) + 120, 60}}};
  std::vector<double> net_kw(horizon.steps);
  net_kw[30 * 24 + 11] = 1;   // Noon of Monday 31 March, in summer time.
  net_kw[28 * 24 + 12] = 10;  // Noon of Saturday.
  const auto bills = bills_for(R"({energy: {rest: {price: 1}, noon: {price: 500, hours: 12-13, days: weekdays}},
                                   fixed_charge: {per_month: 720}})",
                               horizon, net_kw);
  check_bill_items(bills, &Bill::energy, {510, 0});
  check_bill_items(bills, &Bill::fixed, {720, 1});  // March has 743 hours, so the last hour is April's first.
}

TEST_CASE("tariff: the marginal prices and rules that a controller reads") {
  const std::string keys = R"(energy: {all: {price: [{price: 1, up_to_kwh_per_day: 10}, {price: 2}]}}, sell_price: 0.5,
      monthly_demand: {summer: {price: [{price: 9, up_to_kw: 50}, {price: 7}], months: jun-sep}},
      demand: {peak: {price: 4, months: jun-sep, days: weekdays, hours: 12-18}},
      ratchet: {share: 0.8, lookback_months: 3, months: jun})";
  const Billing billing(tariff_of("{" + keys + "}").tariff, year_2018());
  CHECK(billing.import_price(0, 300) == 1);
  CHECK(billing.import_price(31 * 24UL, 300) == 2);
  CHECK(billing.export_price(0, 400) == 0.5);
  CHECK(billing.has_demand_charges());
  CHECK(billing.monthly_demand_rate(4, 60) == 0);
  CHECK(billing.monthly_demand_rate(5, 40) == 9);
  CHECK(billing.monthly_demand_rate(5, 60) == 7);
  const std::size_t period = billing.demand_period(151 * 24UL + 12);  // Friday 1 June.
  CHECK(billing.period_demand_rate(period, 60) == 4);
  CHECK(billing.demand_period_times(period) == "Jun to Sep, weekdays 12:00 to 18:00");
  CHECK(billing.ratchet_share(8, 5) == 0.8);
  CHECK(billing.ratchet_share(9, 5) == 0);
  CHECK(billing.ratchet_share(8, 6) == 0);
  CHECK(billing.ratchet_share(5, 5) == 0);
  const Billing netted(tariff_of("{metering: monthly_net_metering, " + keys + "}").tariff, year_2018());
  CHECK(netted.export_price(0, 400) == 2);
  CHECK(netted.export_price(0, 0) == 0.5);
}

}  // namespace
}  // namespace gridfront::testing
