#include "gridfront/framework/config/describe.hpp"
#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/config/yaml.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

Option declaration() {
  const Option cell = Option::section("cell", "A cell", {Option::number("soc", "Charge").between(0, 1)});
  return Option::section(
      "", "",
      {Option::integer("count", "How many").at_least(1).or_default(3),
       Option::number("capacity_kwh", "Size").above(0).optional(), Option::flag("fast", "Speed").or_default("false"),
       Option::choice("cycle", "When", {"daily", "annual"}).or_default("annual"),
       Option::text("label", "Name").optional(),
       Option::named("units", "Units", Option::typed("", "Kind", {cell, Option::section("idle", "Nothing", {})}))
           .or_default("{}"),
       Option::list("order", "Order", Option::typed("", "Kind", {cell, Option::section("idle", "Nothing", {})}))
           .optional()});
}

Config checked(const std::string& yaml, const std::vector<std::string>& overrides = {}) {
  Config config = parse_yaml(yaml, "a.yaml");
  for (const std::string& assignment : overrides) {
    const Config value = parse_override(assignment);
    set_key(config, value.key, value);
  }
  return check(config, declaration());
}

std::string config_error(const std::string& yaml, const std::vector<std::string>& overrides = {}) {
  return error_of([&] { checked(yaml, overrides); });
}

TEST_CASE("config: defaults are filled in and can be told from stated values") {
  const Config config = checked("capacity_kwh: 1e3\nfast: true");
  CHECK(config["count"].count() == 3);
  CHECK(config["capacity_kwh"].number == 1000);
  CHECK(config["fast"].flag());
  CHECK(config.states("fast"));
  CHECK_FALSE(config.states("count"));
  CHECK_FALSE(config.has("label"));
}

TEST_CASE("config: an error names the file and line and key and value and rule") {
  CHECK(config_error("count: 1\nunits:\n  nas:\n    type: cell\n    soc: 20") ==
        "a.yaml:5: units.nas.soc is 20; it must lie between 0 and 1 (did you mean 0.2?)");
  CHECK(config_error("\ncuont: 2") == "a.yaml:2: cuont is not a known key (did you mean count?)");
  CHECK(config_error("capacity: 2") == "a.yaml:1: capacity is not a known key (did you mean capacity_kwh?)");
  CHECK(config_error("cycle: dayly") ==
        "a.yaml:1: cycle is \"dayly\"; it must be daily or annual (did you mean daily?)");
  CHECK(config_error("capacity_kwh: 0") == "a.yaml:1: capacity_kwh is 0; it must be above 0");
  CHECK(config_error("count: 2.5") == "a.yaml:1: count is 2.5; it must be a whole number of at least 1");
  CHECK_THAT(config_error("zebra: 1"), ContainsSubstring("the keys here are count, capacity_kwh"));
  CHECK_THAT(config_error("units: {a: {type: cell}}"), ContainsSubstring("units.a lacks the key soc"));
  CHECK_THAT(config_error("units: {a: {tpye: cell}}"), ContainsSubstring("(did you mean type?)"));
  CHECK_THAT(config_error("units: {a: {soc: 1}}"), ContainsSubstring("lacks the key type; add it as cell or idle"));
}

TEST_CASE("config: what yaml-cpp would let through is refused or read as meant") {
  CHECK(checked("count: 010")["count"].count() == 10);
  CHECK(checked("label: 010")["label"].text == "010");
  CHECK(checked("label: no")["label"].text == "no");
  for (const std::string value : {".nan", ".inf", "nan", "inf", "1e999", "12kWh", "1,5", "0x10", "[1]", "", "1e16"}) {
    CAPTURE(value);
    CHECK_THAT(config_error("capacity_kwh: " + value), ContainsSubstring("a.yaml:1: capacity_kwh is"));
  }
  CHECK(config_error("count: 1\ncount: 2") ==
        "a.yaml:2: the key \"count\" is already set on line 1; keep one of the two");
  CHECK_THAT(config_error("count: 1\n---\ncount: 2"), ContainsSubstring("a.yaml:3: a second YAML document"));
  CHECK(checked("---\ncount: 2\n---\n")["count"].count() == 2);
  CHECK_THAT(config_error("count: !!str 1"),
             ContainsSubstring("a.yaml:1: the tag \"tag:yaml.org,2002:str\" is not supported"));
  CHECK_THAT(config_error("count: 1\nlabel: [a"), ContainsSubstring("not valid YAML"));
  CHECK_THAT(config_error(","), ContainsSubstring("not valid YAML"));
}

TEST_CASE("config: merges and aliases work and the map's own keys win") {
  const Config units = checked("units:\n  a: &a {type: cell, soc: 0.1}\n  b: {soc: 0.2, <<: *a}\n  c: *a")["units"];
  CHECK(units["b"]["type"].text == "cell");
  CHECK(units["b"]["soc"].number == 0.2);
  CHECK(units["c"]["soc"].number == 0.1);
}

TEST_CASE("config: alias bombs and cycles and deep nesting are refused") {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int level = 1; level < 12; ++level) {
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", level, level - 1);
  }
  CHECK_THAT(config_error(bomb), ContainsSubstring("aliases expand to more than"));
  CHECK_THAT(config_error("units: &a {b: *a}"), ContainsSubstring("inside its own anchor"));
  CHECK_THAT(config_error("units: " + std::string(1000, '[') + std::string(1000, ']')),
             ContainsSubstring("nest deeper"));
}

TEST_CASE("config: an override sets or adds or removes a value") {
  const std::string yaml = "count: 5\nunits: {a: &a {type: cell, soc: 0.1}, b: *a}\norder: [idle, cell]";
  const Config config =
      checked(yaml, {"count=null", "units.a.soc=0.5", "units.c={type: idle}", "order.cell.soc=1", "label=x=y"});
  CHECK(config["count"].count() == 3);
  CHECK(config["units"]["a"]["soc"].number == 0.5);
  CHECK(config["units"]["b"]["soc"].number == 0.1);
  CHECK(config["units"]["c"]["type"].text == "idle");
  CHECK(config["order"].items[1]["soc"].number == 1);
  CHECK(config["label"].text == "x=y");
  CHECK(checked(yaml, {"order.1=idle"})["order"].items[1]["type"].text == "idle");
}

TEST_CASE("config: the error for a bad override points to the command line") {
  CHECK(config_error("count: 5", {"count=0"}) == "--set count: count is 0; it must be at least 1");
  CHECK_THAT(config_error("count: 5", {"cont=1"}), ContainsSubstring("--set cont: cont is not a known key"));
  CHECK_THAT(config_error("count: 5", {"count"}), ContainsSubstring("KEY=VALUE"));
  CHECK_THAT(config_error("count: 5", {"count.x=1"}), ContainsSubstring("count is 5, which has no key"));
  CHECK_THAT(config_error("order: [idle]", {"order.7.soc=1"}), ContainsSubstring("has no item \"7\""));
  CHECK_THAT(config_error("units: {}", {"units.a=null"}), ContainsSubstring("no key \"a\" to remove"));
}

TEST_CASE("config: help comes from the declaration") {
  const std::string help = describe({declaration()});
  CHECK_THAT(help, ContainsSubstring("How many [a whole number of at least 1; default 3]"));
  CHECK_THAT(help, ContainsSubstring("Charge [a number between 0 and 1; required]"));
}

TEST_CASE("config: a file may come from Windows") {
  const Scratch scratch;
  using namespace std::string_literals;
  CHECK(read_yaml(scratch.write("a", "\xEF\xBB\xBFk: v\r\nl: w\r\n"))["l"].place.line == 2);
  CHECK(read_yaml(scratch.write("b", "\xFF\xFEk\0:\0 \0\xAC\x20"s))["k"].text == "€");
  CHECK(read_yaml(scratch.write("c", "k: \x80\xE9"))["k"].text == "€é");
}

}  // namespace
}  // namespace gridfront::testing
