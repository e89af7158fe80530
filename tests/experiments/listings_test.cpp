// A design's listings and instructions, from a user's problem.

#include "gridfront/experiments/report/listings.hpp"

#include "gridfront/experiments/analysis/designs.hpp"
#include "gridfront/framework/capabilities/checked.hpp"
#include "gridfront/gridfront.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

class GivenDesign final : public SimpleProblem, public HasDesign {
 public:
  explicit GivenDesign(Design design) : SimpleProblem({{"x"}}, {{"cost"}}), design_(std::move(design)) {}

  Design design(std::span<const double> /*variables*/) const override { return design_; }

 private:
  void score(Candidate& candidate) const override { candidate.objectives[0] = candidate.variables[0]; }

  Design design_;
};

Design billed_design() {
  return {.sizes = {{"battery", "capacity", 200, "kWh"}},
          .listings = {{"bill",
                        "The bill <by month>",
                        {{"month", std::vector<std::string>{"January", "February"}},
                         {"energy", std::vector{12345.6, -2000.25}},
                         {"export_credit", std::vector{12.5, -0.001}}}}},
          .instructions = {"Hold the import at <400 kW, \"always\".", "=Charge at night."}};
}

TEST_CASE("listings: the CSV of a design has a row for each cell and instruction") {
  CHECK(to_csv(design_table(billed_design())) == R"(group,part,name,value,unit
size,battery,capacity,200,kWh
rule,,"Hold the import at <400 kW, ""always"".",,
rule,,'=Charge at night.,,
bill,January,energy,12345.6,
bill,January,export_credit,12.5,
bill,February,energy,-2000.25,
bill,February,export_credit,-0.001,
)");
}

TEST_CASE("listings: a column shares its decimals, and a wide table is split for the terminal") {
  Design design = billed_design();
  CHECK(listing_table(design.listings[0]).rows ==
        Rows{{"month", "energy", "export credit"}, {"January", "12,346", "12.50"}, {"February", "-2,000", "0.00"}});

  for (int i = 1; i <= 12; ++i)
    design.listings[0].table.push_back({"long_title_" + std::to_string(i), std::vector{1000.0 * i, 0.0}});
  const std::string text = format_for_terminal(design);
  for (int i = 1; i <= 12; ++i) CHECK_THAT(text, ContainsSubstring(" " + std::to_string(i) + ",000"));
  CHECK_THAT(text, ContainsSubstring("- Hold the import"));
  for (std::size_t start = 0; start < text.size(); start = text.find('\n', start) + 1)
    REQUIRE(text.find('\n', start) - start <= 100);
}

TEST_CASE("listings: the report shows them, as text") {
  const Scratch scratch;
  StudyOptions options{.out = scratch.path()};
  options.registry.add_problem(Option::section("billed", "", {}),
                               [](const Config&, Inputs&) { return std::make_unique<GivenDesign>(billed_design()); });
  const Results results =
      run_study(StudyText{"{problem: billed, algorithms: [random], seeds: 1, budget: {evaluations: 10}}"}, options);
  REQUIRE(results.errors().empty());
  for (const char* words : {"How to operate it", "import at &lt;400 kW", "The bill &lt;by month&gt;", "12,346"})
    CHECK_THAT(scratch.read("report.html"), ContainsSubstring(words));
  CHECK(results.design("compromise").instructions == billed_design().instructions);
}

TEST_CASE("listings: one of the wrong shape is refused") {
  Design design = billed_design();
  std::string message;
  SECTION("unequal columns") {
    design.listings[0].table[1].cells = std::vector{1.0};
    message = "bill";
  }
  SECTION("no values") {
    design.listings[0].table.resize(1);
    message = "at least one more";
  }
  SECTION("a group's name") {
    design.listings[0].name = "cost";
    message = "needs a name other than";
  }
  SECTION("twice") {
    design.listings.push_back(design.listings[0]);
    message = "two listings";
  }
  SECTION("no words") {
    design.instructions.emplace_back(" ");
    message = "empty instruction";
  }
  CHECK_THROWS_WITH(design_of(GivenDesign(design), std::vector{0.0}), ContainsSubstring(message));
}

}  // namespace
}  // namespace gridfront::testing
