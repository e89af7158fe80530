#include "gridfront/experiments/report/figures.hpp"
#include "gridfront/experiments/report/plot_figure.hpp"
#include "gridfront/experiments/results/csv_table.hpp"

#include "support/catch.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("design figures: bars reach from 0 in both directions, behind a line") {
  using Style = Design::Plot::Series::Style;
  const Design::Plot plot{
      "cash", "", "Year", "", {{"sum", Style::line, {0, 1}, {-9, -5}}, {"flow", Style::bars, {0, 1}, {-9, 4}}}};
  const std::vector<PlotSeries> series = plot_figure(plot).panels.at(0).series;
  REQUIRE(series.size() == 3);
  CHECK(series[0].mark == Mark::bar);
  CHECK(series[0].y == std::vector<double>{-9, 0});
  CHECK(series[0].y_end == std::vector<double>{0, 4});
  CHECK(series[0].x.at(1) == near(0.6));
  CHECK(series[0].x_end.at(1) == near(1.4));
  CHECK(series[2].title == "sum");
}

TEST_CASE("design figures: two sizes of one part in one unit are told apart") {
  const Design design{.sizes = {{"solar", "rated_kw", 500, "kW"},
                                {"hydrogen", "electrolyser_kw", 80, "kW"},
                                {"hydrogen", "fuel_cell_kw", 30, "kW"}}};
  CHECK_THAT(to_csv(design_table(design)), ContainsSubstring("size,solar,rated_kw,500,kW\n"));

  CasePlan plan;
  plan.objectives = {{"cost"}, {"co2"}};
  const CaseFindings found{.plan = plan, .designs = {{"id", SolutionDesign::Role::compromise, "best", {1, 2}, design}}};
  const std::vector<PlotSeries> along = design_figures(found).at(0).panels.at(0).series;
  CHECK(along.at(0).title == "solar");
  CHECK(along.at(4).title == "hydrogen fuel_cell_kw");
  CHECK(along.at(4).y == std::vector<double>{30});

  plan.objectives.pop_back();
  const Panel single = design_figures(found).at(0).panels.at(0);
  CHECK(single.y.ticks.at(1).label == "hydrogen electrolyser_kw");
  CHECK(single.series.at(0).x_end == std::vector<double>{500, 80, 30});
}

}  // namespace
}  // namespace gridfront::testing
