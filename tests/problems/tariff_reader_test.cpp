// Reading a tariff from a URDB rate or from YAML: what is understood, what is noted and what is refused.
#include "support/tariffs.hpp"

namespace gridfront::testing {
namespace {

const std::string urdb_flat_energy = R"("energyratestructure": [[{"rate": 0.1}]])";

/// A rate with a flat energy price on line 1, and the given fields on line 2.
std::string rate_with(const std::string& fields) {
  return "{" + urdb_flat_energy + ",\n" + fields + "}";
}

std::string urdb_summary(const std::string& json, const std::string& keys = "") {
  return tariff_summary(*tariff_of("{file: rate.json, " + keys + "}", json).tariff);
}

std::string urdb_error(const std::string& json, const std::string& keys = "") {
  return error_of([&] { static_cast<void>(urdb_summary(json, keys)); });
}

/// A schedule of 12 months, in which the hours from 12:00 to 18:00 of June have `period`, and the others 0.
std::string june_afternoons(int period) {
  std::string table = "[";
  for (int month = 1; month <= 12; ++month) {
    for (int hour = 0; hour < 24; ++hour)
      table += fmt::format("{}{}", hour == 0 ? "[" : ",", month == 6 && hour >= 12 && hour < 18 ? period : 0);
    table += month < 12 ? "]," : "]]";
  }
  return table;
}

TEST_CASE("tariff: a URDB rate and the same charges in YAML are understood alike") {
  const std::string json = fmt::format(R"({{"name": "All", "dgrules": "Net Metering",
      "energyratestructure": [[{{"rate": 0.25, "adj": 0.25, "sell": 0.1, "max": 10, "unit": "kWh daily"}},
                               {{"rate": 0.75, "sell": 0.1}}], [{{"rate": 2}}]],
      "energyweekdayschedule": {0}, "energyweekendschedule": {0},
      "fueladjustmentsmonthly": [0.01, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.01],
      "demandratestructure": [[{{"rate": 0}}], [{{"rate": 4, "adj": 1}}]], "demandrateunit": "kW",
      "demandweekdayschedule": {0}, "demandweekendschedule": {1}, "demandwindow": 120,
      "flatdemandstructure": [[{{"rate": 0}}], [{{"rate": 9, "max": 50}}, {{"rate": 7}}]],
      "flatdemandmonths": [0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0], "lookbackpercent": 0.8, "lookbackrange": 6,
      "fixedchargefirstmeter": 2, "fixedchargeunits": "$/day", "mincharge": 900, "minchargeunits": "$/year"}})",
                                       june_afternoons(1), june_afternoons(0));
  const std::string yaml = R"({metering: annual_net_metering,
      energy: {rest: {price: [{price: 0.5, up_to_kwh_per_day: 10}, {price: 0.75}], sell_price: 0.1},
               peak: {price: 2, months: June, hours: "12:00-18:00"}},
      fuel_adjustment: [0.01, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.01],
      demand: {peak: {price: 5, months: 6, days: weekdays, hours: [12-15, 15 to 18]}}, demand_window_minutes: 120,
      monthly_demand: {summer: {price: [{price: 9, up_to_kw: 50}, {price: 7}], months: jun-jul}},
      ratchet: {share: 0.8, lookback_months: 6}, fixed_charge: {per_day: 2}, minimum_charge: {per_year: 900}})";
  const std::string expected =
      "energy: 0.5 per kWh, 0.75 above 10 kWh a day; sells at 0.1 per kWh "
      "(Jul to May, at all times; Jun, 18:00 to 12:00)\n"
      "energy: 2 per kWh; sells at 0 per kWh (Jun, 12:00 to 18:00)\n"
      "fuel adjustment: Dec to Jan, 0.01 per kWh\n"
      "exports: net metering; a surplus is carried forward, and sold yearly\n"
      "monthly demand: Jun to Jul, 9 per kW, 7 above 50 kW\n"
      "demand: 5 per kW (Jun, weekdays 12:00 to 18:00)\n"
      "demand window: 2 hours\n"
      "ratchet: 80 % of the peaks of the last 6 months, on the monthly peak\n"
      "fixed charge: 2 a day\n"
      "minimum charge: 900 a year";
  CHECK(urdb_summary(json) == expected);
  CHECK(tariff_summary(*tariff_of(yaml).tariff) == expected);
}

TEST_CASE("tariff: the forms in which a rate is saved") {
  const std::string bare = "{" + urdb_flat_energy + "}";
  const std::string two = R"({"items": [{"label": "a", "name": "Dear", "energyratestructure": [[{"rate": 9}]]},
                                        {"label": "b", )" +
                          urdb_flat_energy + "}]}";
  const std::string expected =
      "energy: 0.1 per kWh; sells at 0 per kWh (at all times)\nexports: net billing, at the sell price";
  for (const std::string& json : std::vector<std::string>{
           bare, "[" + bare + "]", R"({"items": [)" + bare + "]}",
           R"("{\"items\": [{\"energyratestructure\": [[{\"rate\": 0.1}]]}]}")",
           R"({"EnergyRateStructure": [[{"rate": "0.1", "adj": null, "max": 1e38, "unit": "kWh/kW"}]]})",
           rate_with(R"("coincidentratestructure": [[{"rate": 0}]], "flatdemandunit": "kVA", "mincharge": "")")}) {
    CAPTURE(json);
    CHECK(urdb_summary(json) == expected);
  }
  CHECK(urdb_summary(two, "label: b") == expected);
  CHECK_THAT(urdb_error(two), ContainsSubstring(R"(2 rates; choose one with the tariff's key label: "a" ("Dear"))"));
  CHECK_THAT(urdb_error(two, "label: c"), ContainsSubstring("tariff.label is"));
}

TEST_CASE("tariff: the older fields of the database") {
  const std::string summary = urdb_summary(
      rate_with(R"("fixedmonthlycharge": 7, "minmonthlycharge": 9, "annualmincharge": 200, "usenetmetering": true)"));
  CHECK_THAT(summary,
             ContainsSubstring("sold yearly\nfixed charge: 7 a month\nminimum charge: 9 a month and 200 a year"));
  CHECK_THAT(urdb_summary(rate_with(R"("fixedmonthlycharge": 7, "fixedchargefirstmeter": 7)")),
             ContainsSubstring("fixed charge: 7 a month"));
}

TEST_CASE("tariff: a field that is not supported is refused by name until it is ignored") {
  for (const auto& [name, fields] : std::vector<std::pair<std::string, std::string>>{
           {"coincidentratestructure", R"("coincidentratestructure": [[{"rate": 3}]])"},
           {"demandreactivepowercharge", R"("demandreactivepowercharge": 0.4)"},
           {"flatdemandunit", R"("flatdemandstructure": [[{"rate": 3}]], "flatdemandunit": "kVA")"},
           {"demandrateunit", R"("demandratestructure": [[{"rate": 3}]], "demandrateunit": "hp")"},
           {"demandunits", R"("demandratestructure": [[{"rate": 3}]], "demandunits": "kW daily")"},
           {"fixedmonthlycharge", R"("fixedmonthlycharge": 7, "fixedchargefirstmeter": 8)"},
           {"lookbackpercent", R"("lookbackpercent": 0.5, "demandratchetpercentage": [1,1,1,1,1,1,1,1,1,1,1,1])"},
           {"demandweekdayschedule", R"("demandweekdayschedule": )" + june_afternoons(1)},
           {"standbycharge", R"("standbycharge": 12)"}}) {
    CAPTURE(fields);
    const std::string error = urdb_error(rate_with(fields));
    CHECK_THAT(error, ContainsSubstring("rate.json:2: " + name));
    CHECK_THAT(error, ContainsSubstring("add ignore: ["));
    CHECK_THAT(tariff_of("{file: rate.json, ignore: [" + name + "]}", rate_with(fields)).notices,
               ContainsSubstring("rate.json:2: " + name + " is ignored as asked"));
  }
  const std::string sells_all = rate_with(R"("dgrules": "Buy All Sell All")");
  CHECK_THAT(urdb_error(sells_all), ContainsSubstring(R"(rate.json:2: dgrules is "Buy All Sell All")"));
  CHECK(urdb_error(sells_all, "metering: net_billing") == "no error");
  CHECK_THAT(urdb_error(sells_all, "ignore: [dgrule]"), ContainsSubstring("did you mean dgrules?"));
}

TEST_CASE("tariff: a faulty rate is refused with its place and rule") {
  const auto tiers = [](const std::string& list) { return R"({"energyratestructure": [[)" + list + "]]}"; };
  const std::string two_periods = R"({"energyratestructure": [[{"rate": 1}], [{"rate": 2}]])";
  for (const auto& [json, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "ends before its JSON is complete"},
           {"{\n\"name\": 'x'}", "rate.json:2: this is not valid JSON"},
           {"{\"eiaid\": 7,\n }", R"(rate.json:2: this is not valid JSON, at "}")"},
           {std::string(100, '['), "nested deeper"},
           {R"({"items": []})", "there is no rate here"},
           {R"({"name": "Only described"})", "the rate has no prices"},
           {R"({"energyRateStrux": []})", "bulk download"},
           {rate_with(urdb_flat_energy), R"(rate.json:2: the field "energyratestructure" is given twice)"},
           {tiers(R"({"rate": "0,1"})"), R"(energyratestructure[0][0].rate is "0,1"; it must be a number)"},
           {tiers(R"({"rate": "nan"})"), "it must be a number"},
           {tiers(R"({"rate": 1e300})"), "it must be from"},
           {tiers(R"({"price": 1})"), "energyratestructure[0][0].price is 1; it is not supported"},
           {tiers(R"({"rate": 1}, {"rate": 2})"), "lacks max"},
           {tiers(R"({"rate": 1, "max": 9}, {"rate": 2, "max": 9}, {"rate": 3})"),
            "[0][1].max is 9; it must be above 9"},
           {tiers(R"({"rate": 1, "max": 9, "unit": "kWh/kW"}, {"rate": 2})"), R"([0][0].unit is "kWh/kW")"},
           {two_periods + "}", "lacks energyweekdayschedule"},
           {two_periods + R"(, "energyweekdayschedule": [[0]]})", "be a list of 12 months"},
           {two_periods + R"(, "energyweekdayschedule": )" + june_afternoons(2) + "}",
            "energyweekdayschedule[5][12] is 2; it must be from 0 to 1"},
           {rate_with(R"("lookbackpercent": 80)"), "lookbackpercent is 80; it must be from 0 to 1"},
           {rate_with(R"("mincharge": 5, "minchargeunits": "$/kW")"), "it must be $/day, $/month or $/year"}}) {
    CAPTURE(json);
    CHECK_THAT(urdb_error(json), ContainsSubstring(message));
  }
}

TEST_CASE("tariff: what is assumed about a rate is said") {
  const std::string demand = R"("flatdemandstructure": [[{"rate": 3}]], )";
  for (const auto& [fields, notice] : std::vector<std::pair<std::string, std::string>>{
           {R"("name": "x")", "no rule for exports"},
           {R"("dgrule": "Net Metering")", "dgrule is unknown (did you mean dgrules?)"},
           {R"("energyattrs": [{"Rider": "$0.01/kWh"}])", "energyattrs is free text"},
           {R"("flatdemandstructure": [[{"rate": null}]])", "flatdemandstructure[0][0] has no rate"},
           {R"("mincharge": 5)", "it is taken as $/month"},
           {R"("flatdemandstructure": [[{"rate": 3, "max": 500}]])", "its price also applies above that"},
           {demand + R"("lookbackpercent": 0.5)", "looks back 11 months"},
           {demand + R"("lookbackpercent": 0.5, "demandratestructure": [[{"rate": 1}]])", "flatdemandstructure only"},
           {demand + R"("demandwindow": 15)", "shorter peaks are not seen"}}) {
    CHECK_THAT(tariff_of("{file: rate.json}", rate_with(fields)).notices, ContainsSubstring(notice));
  }
  CHECK(tariff_of("{file: rate.json}", rate_with(R"("dgrules": "Net Billing Hourly", "eiaid": 7)")).notices.empty());
}

TEST_CASE("tariff: time steps that do not suit it") {
  const Horizon quarters = days_from({2018, 1, 1}, 2, 15);
  const auto error = [&](const std::string& fields) {
    return error_of([&] { tariff_of("{file: rate.json}", rate_with(fields), quarters); });
  };
  CHECK_THAT(error(R"("dgrules": "Net Billing Hourly")"), ContainsSubstring("with steps shorter than an hour"));
  CHECK_THAT(error(R"("flatdemandstructure": [[{"rate": 3}]], "demandwindow": 20)"),
             ContainsSubstring("not a whole number of steps of 15 minutes"));
  CHECK_THAT(
      tariff_of("{energy: {a: {price: 1}, b: {price: 2, hours: 7-9}}}", "", days_from({2018, 1, 1}, 2, 120)).notices,
      ContainsSubstring("periods that change within a step"));
}

TEST_CASE("tariff: faulty keys are refused with their place and rule") {
  const std::string flat = "energy: {all: {price: 1}}, ";
  for (const auto& [keys, message] : std::vector<std::pair<std::string, std::string>>{
           {"sell_price: 1", "needs either file"},
           {flat + "file: rate.json", "tariff.energy cannot be given together with file"},
           {flat + "ignore: [a]", "applies only to a tariff with the key file"},
           {"file: absent.json", "there is no file absent.json"},
           {"energy: {day: {price: 1, hours: 6-22}}", "leaves hours without a price (22:00 to 06:00)"},
           {"energy: {a: {price: 1, hours: 0-14}, b: {price: 2, hours: 12-24}}", R"(overlaps "a" (12:00 to 14:00))"},
           {"energy: {a: {price: 1}, b: {price: 2, hours: 0-12}, c: {price: 3, hours: 12-24}}", "a never applies"},
           {"energy: {a: {price: 1, hours: '8:30-12'}}", "a range of whole hours"},
           {"energy: {a: {price: 1, months: ju}}", "be a month or a range"},
           {"energy: {a: {price: [{price: 1}, {price: 2}]}}", "needs one limit"},
           {"energy: {a: {price: [{price: 1, up_to_kwh: 5}]}}", "is the last tier"},
           {"energy: {a: {price: [{price: 1, up_to_kwh: 5}, {price: 1, up_to_kwh_per_day: 9}, {price: 2}]}}",
            "mixes daily"},
           {flat + "demand: {a: {price: 1}, b: {price: 1, hours: 1-2}}", "belongs under monthly_demand"},
           {flat + "monthly_demand: {a: {price: 1}, b: {price: 1, months: may}}", "gives May a second price"},
           {flat + "ratchet: {share: 0.5}", "has no charge to act on"}}) {
    const std::string yaml = "{" + keys + "}";
    const std::string error = error_of([&] { tariff_of(yaml); });
    CHECK_THAT(error, ContainsSubstring("study.yaml:1: tariff"));
    CHECK_THAT(error, ContainsSubstring(message));
  }
}

TEST_CASE("tariff: a stored study does not need the rate's file") {
  const Scratch scratch;
  const std::string file = scratch.write("rate.json", rate_with(R"("mincharge": 5)"));
  const Config keys = tariff_keys_of("{file: rate.json}");
  Inputs fresh{std::filesystem::path(scratch.path())};
  const std::string summary = tariff_summary(*read_tariff(keys, year_2018(), fresh));
  CHECK_THAT(summary, ContainsSubstring("minimum charge: 5 a month"));
  CHECK(fresh.files().contains("rate.json"));
  std::filesystem::remove(file);
  Inputs stored(fresh.frozen());
  CHECK(tariff_summary(*read_tariff(keys, year_2018(), stored)) == summary);
}

}  // namespace
}  // namespace gridfront::testing
