#include <nlohmann/json.hpp>

#include "gridfront/framework/files.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/data_files.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("inspect: the figures of a column as the file has them") {
  const Scratch scratch;
  const std::string file = scratch.write("a.csv",
                                         "t;Zone;P\n31.03.2024 04:00;N;4,5\n31.03.2024 03:00;N;-\n31.03.2024 "
                                         "03:00;S;9\n31.03.2024 02:00;N;\n31.03.2024 01:00;N;-1\n");
  const Output output =
      command({"inspect", file, "--column", "3", "--where", "zone=N", "--timezone", "Europe/Berlin", "--json"});
  const auto json = nlohmann::json::parse(output.out);
  const std::map<std::string, double> expected = {{"steps", 3}, {"step_minutes", 60}, {"missing", 1}, {"sum", 3.5},
                                                  {"min", -1},  {"max", 4.5},         {"first", -1}};
  for (const auto& [key, value] : expected) CHECK(json.at(key) == value);
  CHECK_THAT(output.err, ContainsSubstring("1 value is missing: line 3"));
  CHECK_THAT(command({"inspect", file, "--where", "Zone=N"}).out,
             ContainsSubstring("semicolons") && ContainsSubstring("newest first"));
  for (const auto& flags : std::vector<std::array<std::string, 3>>{{"--column", "Q", "no column"},
                                                                   {"--timezone", "Mars", "a time zone such as"},
                                                                   {"--stamps", "ends", "did you mean end?"}}) {
    const Output refusal = command({"inspect", file, flags[0], flags[1]});
    CHECK(refusal.status == 2);
    CHECK_THAT(refusal.err, ContainsSubstring(flags[2]));
  }
}

TEST_CASE("inspect: published files have the rows and sums that their collection lists") {
  const std::vector<std::tuple<std::string, std::string, int, int, double>> columns = {
      {"site_ouessant_2016.csv", "Ppv1k", 8760, 0, 1035923.17},
      {"site_rye_2020_zenodo.csv", "Wind", 8280, 14, 191055.1},
      {"price_smard_2024.csv", "Deutschland/Luxemburg", 8784, 0, 689649.70},
      {"price_smard_2024.csv", "Slowenien", 8784, 0, 801851.98},
      {"co2_germany_2024.csv", "LCA", 8784, 0, 2916934.76},
      {"weather_piedmont_tmy.epw", "DNI", 8760, 0, 1591565.16},
      {"weather_sand_point_tmy3.csv", "Wspd", 8760, 0, 44430.7},
      {"pvgis_lyon_2018_2020.csv", "G(i)", 26304, 0, 5114528.74},
      {"ninja_weather_england_2019.csv", "temperature", 8760, 0, 86287.248},
      {"nsrdb_phoenix_tmy.csv", "Wind Speed", 8760, 0, 15649.6},
      {"load_one_column_office.csv", "1", 8760, 0, 5e6}};
  for (const auto& [name, column, steps, missing, sum] : columns) {
    const std::optional<std::string> file = published_file(name);
    if (!file) return;
    CAPTURE(name, column);
    const auto json = nlohmann::json::parse(command({"inspect", *file, "--column", column, "--json"}).out);
    CHECK(json.at("steps") == steps);
    CHECK(json.at("missing") == missing);
    CHECK(json.at("sum").get<double>() == Approx(sum).epsilon(0).margin(0.005));
  }
}

TEST_CASE("tutorial: its study runs on the published files") {
  const Scratch scratch;
  const std::map<std::string, std::string> files = {{"load.csv", "site_ouessant_2016.csv"},
                                                    {"prices.csv", "price_smard_2024.csv"},
                                                    {"weather.csv", "pvgis_lyon_2018_2020.csv"},
                                                    {"co2.csv", "co2_germany_2024.csv"}};
  for (const auto& [own, name] : files) {
    const std::optional<std::string> file = published_file(name);
    if (!file) return;
    std::filesystem::create_symlink(*file, scratch.path(own));
  }
  const std::string page = read_file(GRIDFRONT_SOURCE_DIR "/docs/tutorial.md", mebibyte);
  const std::size_t start = page.find("```yaml\n") + 8;
  const std::string config = scratch.write("site.yaml", page.substr(start, page.find("```", start) - start));
  const Output run = command({"run", config, "--out", scratch.path("out"), "--no-report", "--set", "baseline=null",
                              "--set", "seeds=1", "--set", "budget.evaluations=300"});
  CHECK(run.status == 0);
  CHECK_THAT(run.out, ContainsSubstring("co2"));
  CHECK_THAT(run.err, !ContainsSubstring("warning"));
  CHECK(command({"verify", scratch.path("out")}).status == 0);
}

TEST_CASE("init: copies a shipped study and replaces nothing") {
  const Scratch scratch;
  CHECK_THAT(command({"init"}).out, ContainsSubstring("quickstart") && ContainsSubstring("town"));
  CHECK(command({"init", "town", "--out", scratch.path("mine.yaml")}).status == 0);
  CHECK(command({"init", "quickstart", "--out", scratch.path("mine.yaml")}).status == 2);
  CHECK(scratch.read("mine.yaml") == read_file(GRIDFRONT_SOURCE_DIR "/configs/town.yaml", mebibyte));
  CHECK_THAT(command({"init", "twon"}).err, ContainsSubstring("did you mean town?"));
}

}  // namespace
}  // namespace gridfront::testing
