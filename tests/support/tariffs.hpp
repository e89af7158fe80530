// For tests of tariffs: reads one from YAML and a rate's JSON, and bills a series of net imports.
#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "gridfront/framework/config/yaml.hpp"
#include "gridfront/problems/tariff/billing.hpp"
#include "gridfront/problems/tariff/checker.hpp"
#include "gridfront/problems/tariff/tariff_keys.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {

[[nodiscard]] inline Horizon days_from(const Date& first_day, Minute days, Minute step_minutes = minutes_per_hour) {
  return {static_cast<std::size_t>(days * minutes_per_day / step_minutes), step_minutes, *midnight_of(first_day)};
}

/// 2018 begins on a Monday, as every year does in SAM.
[[nodiscard]] inline Horizon year_2018() {
  return days_from({2018, 1, 1}, 365);
}

/// The checked value of the key `tariff`, which messages place in study.yaml.
[[nodiscard]] inline Config tariff_keys_of(const std::string& yaml) {
  return check(parse_yaml("tariff: " + yaml, "study.yaml"), Option::section("", "", {tariff_option()}))["tariff"];
}

struct ReadTariff {
  std::shared_ptr<const Tariff> tariff;
  std::string notices;  ///< One on each line.
};

/// `json` is the content of rate.json.
inline ReadTariff tariff_of(const std::string& yaml, const std::string& json = "",
                            const Horizon& horizon = year_2018()) {
  const InputFile file{"rate.json", "", json};
  Inputs inputs{std::filesystem::path()};
  inputs.add_file(file);
  ReadTariff read{read_tariff(tariff_keys_of(yaml), horizon, inputs), ""};
  for (const std::string& notice : inputs.notices()) read.notices += notice + "\n";
  return read;
}

/// The part of each net import that flows in the given direction: 1 for imports, and -1 for exports.
[[nodiscard]] inline std::vector<double> flow_of(std::vector<double> net_kw, double direction) {
  for (double& kw : net_kw) kw = std::max(0.0, direction * kw);
  return net_kw;
}

/// The monthly bills, after checking that the checker finds the same items.
inline std::vector<Bill> checked_bills(const Billing& billing, const Horizon& horizon,
                                       const std::vector<double>& net_kw) {
  const std::vector<double> import_kw = flow_of(net_kw, 1);
  const std::vector<double> export_kw = flow_of(net_kw, -1);
  std::vector<Bill> bills = billing.bills(billing.read_meter(import_kw, export_kw));
  const std::vector<Bill> second = check_monthly_bills(billing.tariff(), horizon, import_kw, export_kw);
  REQUIRE(second.size() == bills.size());
  for (std::size_t month = 0; month < bills.size(); ++month) {
    for (const auto item : {&Bill::energy, &Bill::demand, &Bill::fixed, &Bill::minimum, &Bill::export_credit})
      CHECK(second[month].*item == near(bills[month].*item, 1e-8));
  }
  return bills;
}

[[nodiscard]] inline double total_billed(const std::vector<Bill>& bills) {
  double total = 0;
  for (const Bill& bill : bills) total += bill.total();
  return total;
}

}  // namespace gridfront::testing
