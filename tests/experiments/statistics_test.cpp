// The figures with many digits are from SciPy 1.17.1.

#include <cmath>

#include "gridfront/experiments/statistics/comparison.hpp"
#include "gridfront/experiments/statistics/convergence.hpp"
#include "gridfront/experiments/statistics/rank_tests.hpp"

#include "support/catch.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("statistics: Mann-Whitney matches SciPy with ties and small samples") {
  struct Known {
    std::vector<double> one;
    std::vector<double> other;
    double u;
    double p;
  };
  const std::vector<Known> all_known = {
      {{1}, {2}, 0.0, 1.0},
      {{1, 2, 3}, {4, 5, 6}, 0.0, 0.1},
      {{1, 4, 6}, {2, 3, 5}, 5.0, 1.0},
      {{19, 22, 16, 29, 24}, {20, 11, 17, 12}, 17.0, 0.1111111111111111},
      {{1, 1, 1}, {2, 2, 2}, 0.0, 0.04685417760387376},
      {{1, 2, 2, 3, 5}, {2, 3, 3, 4, 8, 9}, 7.0, 0.16304505585423734},
      {{3, 3, 3}, {3, 3, 3, 3}, 6.0, 1.0},
      {{83, 35, 30, 50, 12, 65, 90, 26}, {115.5, 23.5, 63.5, 27.5, 51.5, 58.5, 108.5, 20.5}, 29.0, 0.7984459984459983},
      {{24, 72, 27, 64, 36, 94, 42, 77, 43},
       {68.5, 77.5, 110.5, 70.5, 33.5, 43.5, 106.5, 23.5, 66.5},
       30.0,
       0.37722461666745344},
      {{2, 39, 14, 10, 22, 85, 59, 94},
       {40.5, 48.5, 24.5, 57.5, 63.5, 36.5, 44.5, 35.5, 23.5, 75.5,
        90.5, 51.5, 49.5, 76.5, 97.5, 93.5, 74.5, 66.5, 28.5, 80.5},
       52.0,
       0.16525181742573047},
      {{66, 61},
       {38.5, 101.5, 50.5, 112.5, 95.5, 111.5, 67.5, 26.5, 31.5, 23.5, 65.5, 32.5, 74.5, 60.5, 118.5},
       15.0,
       1.0},
      {{3, 5, 5, 5, 4, 5, 1, 1, 0, 3, 1, 1}, {2, 4, 6, 4, 4, 5, 5, 1, 6, 3, 5, 3}, 47.5, 0.15682893711145224},
      {{3, 0, 2, 0, 3, 1, 3, 3, 1, 3, 2, 3, 3, 1, 0, 0, 0, 3, 1, 2},
       {4, 4, 3, 1, 1, 2, 4, 4, 2, 1},
       62.0,
       0.09047709207017558},
  };
  for (const Known& known : all_known) {
    CAPTURE(known.one, known.other);
    CHECK(mann_whitney(known.one, known.other).u == known.u);
    CHECK(mann_whitney(known.one, known.other).p == Approx(known.p).epsilon(1e-12));
    CHECK(mann_whitney(known.other, known.one).p == Approx(known.p).epsilon(1e-12));
  }
}

TEST_CASE("statistics: Friedman matches SciPy with ties") {
  const auto expect = [](const std::vector<std::vector<double>>& blocks, const std::vector<double>& ranks,
                         double chi_squared, double p) {
    const Friedman test = friedman(blocks);
    CHECK_THAT(test.mean_ranks, Catch::Matchers::Approx(ranks));
    CHECK(test.chi_squared == near(chi_squared));
    CHECK(test.p == near(p));
  };
  expect({{1, 2, 3}, {1, 2, 3}}, {1, 2, 3}, 4.0, 0.1353352832366127);
  expect({{1, 2, 3, 4}, {2, 1, 4, 3}, {1, 3, 2, 4}, {1, 2, 4, 3}, {4, 1, 2, 3}}, {1.8, 1.8, 3, 3.4}, 6.11999999999999,
         0.10591570391413119);
  expect({{1, 1, 2}, {3, 2, 2}, {1, 2, 3}, {5, 5, 5}, {0, 4, 4}, {1, 3, 2}},
         {1.5833333333333333, 2.0833333333333335, 2.3333333333333335}, 2.4705882352941178, 0.2907492353099862);
  // SciPy takes neither of these. With two, the statistic is the sign test's: (4 - 0)^2 / 4.
  expect({{1, 2}, {1, 2}, {1, 2}, {1, 2}}, {1, 2}, 4, 0.04550026389635857);
  expect({{7, 7, 7}, {1, 1, 1}}, {2, 2, 2}, 0, 1);
}

TEST_CASE("statistics: Holm's correction never falls with the raw p and ends at 1") {
  CHECK_THAT(holm({0.04, 0.01, 0.03, 0.005}), Catch::Matchers::Approx(std::vector{0.06, 0.03, 0.06, 0.02}));
  CHECK(holm({0.6, 0.7}) == std::vector<double>{1, 1});
}

TEST_CASE("statistics: a verdict follows the sense and needs enough seeds") {
  const std::vector<std::vector<double>> samples = {{1, 2, 3, 4, 5}, {11, 12, 13, 14, 15}, {1.5, 2.5, 3.5, 4.5, 5.5}};
  const Comparison high = compare(samples, Sense::maximise);
  CHECK(high.ranks == std::vector<double>{3, 1, 2});
  CHECK(high.tests[0].verdict == PairwiseTest::Verdict::worse);
  CHECK(high.tests[0].p_holm == near(3 * 2.0 / 252));
  CHECK(high.tests[1].a12 == near(10.0 / 25));
  CHECK(high.best_beats_all());

  const Comparison low = compare(samples, Sense::minimise);
  CHECK(low.best_algorithm() == 0);
  CHECK(low.tests[0].verdict == PairwiseTest::Verdict::better);
  CHECK(low.tests[1].verdict == PairwiseTest::Verdict::no_difference);
  CHECK(low.tests[1].a12 == near(15.0 / 25));
  CHECK_FALSE(low.best_beats_all());

  // The normal approximation gives 0.047 here, though 2 of the 20 orders are as extreme.
  const Comparison few = compare({{1, 1, 1}, {2, 2, 2}}, Sense::minimise);
  CHECK(few.seeds_needed == 4);
  CHECK(few.tests[0].verdict == PairwiseTest::Verdict::too_few_seeds);
}

TEST_CASE("statistics: a failed run counts as the worst") {
  const double failed = std::nan("");
  for (const Sense sense : {Sense::minimise, Sense::maximise}) {
    const double good = sense == Sense::minimise ? 0 : 9;
    const Comparison comparison = compare({{good, failed, failed}, {4, 5, 6}}, sense);
    CHECK(comparison.best_algorithm() == 1);
    CHECK(comparison.tests[0].a12 == near(1.0 / 3));
  }
}

TEST_CASE("statistics: convergence is over all runs, also where their snapshots lie at different counts") {
  const Convergence curve = convergence_of(
      {{{100, 9}, {500, 1}, {1000, 1}}, {{100, 8}, {510, 7}, {1000, 6}}, {{100, 5}, {524, 3}, {1000, 2}}, {}}, 1000,
      Sense::minimise);
  REQUIRE(curve.evaluations == std::vector<double>{100, 524, 1000});
  CHECK(curve.summaries[0].median == 8);
  CHECK(curve.summaries[1].median == 3);
  CHECK(curve.summaries[2].median == 2);
}

}  // namespace
}  // namespace gridfront::testing
