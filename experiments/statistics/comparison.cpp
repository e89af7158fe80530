#include "gridfront/experiments/statistics/comparison.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/experiments/statistics/rank_tests.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {
namespace {

using Verdict = PairwiseTest::Verdict;

std::vector<double> with_failures_last(std::vector<double> sample, Sense sense) {
  std::ranges::replace_if(
      sample, [](double value) { return std::isnan(value); }, sense == Sense::maximise ? -infinity : infinity);
  return sample;
}

/// Returns the smallest sample size n at which a test can be significant. The smallest two-sided p-value is 2 / C(2n,
/// n), for samples that do not overlap, and Holm's correction multiplies it by the number of tests.
std::size_t min_seeds_for(std::size_t tests) {
  double seeds = 1;
  double orders = 2;
  while (2 * static_cast<double>(tests) / orders >= significance) {
    ++seeds;
    orders *= 2 * (2 * seeds - 1) / seeds;
  }
  return static_cast<std::size_t>(seeds);
}

}  // namespace

FiveNumberSummary FiveNumberSummary::of(std::vector<double> sample, Sense sense) {
  sample = with_failures_last(std::move(sample), sense);
  const auto at = [&](double share) { return sample_quantile(sample, share); };
  return {at(0), at(0.25), at(0.5), at(0.75), at(1)};
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 4> names = {"better", "worse", "not significant", "too few seeds"};
  return names[static_cast<std::size_t>(verdict)];
}

std::size_t Comparison::best_algorithm() const {
  return static_cast<std::size_t>(std::ranges::min_element(ranks) - ranks.begin());
}

std::vector<PairwiseTest> Comparison::tests_of_best() const {
  const std::size_t best = best_algorithm();
  std::vector<PairwiseTest> turned;
  for (PairwiseTest test : tests) {
    if (test.other == best) {
      std::swap(test.one, test.other);
      test.a12 = 1 - test.a12;
      if (test.verdict <= Verdict::worse)
        test.verdict = test.verdict == Verdict::worse ? Verdict::better : Verdict::worse;
    }
    if (test.one == best) turned.push_back(test);
  }
  return turned;
}

bool Comparison::best_beats_all() const {
  return !tests.empty() &&
         std::ranges::all_of(tests_of_best(), [](const PairwiseTest& test) { return test.verdict == Verdict::better; });
}

Comparison compare(const std::vector<std::vector<double>>& samples, Sense sense) {
  const bool maximises = sense == Sense::maximise;
  const std::size_t seeds = samples.front().size();
  Comparison comparison;
  std::vector<double> median_costs;
  std::vector<double> p_values;
  for (std::size_t one = 0; one < samples.size(); ++one) {
    const double middle = comparison.summaries.emplace_back(FiveNumberSummary::of(samples[one], sense)).median;
    median_costs.push_back(maximises ? -middle : middle);
    for (std::size_t other = one + 1; other < samples.size(); ++other) {
      const auto [u, p] =
          mann_whitney(with_failures_last(samples[one], sense), with_failures_last(samples[other], sense));
      const double greater = u / static_cast<double>(seeds * seeds);
      comparison.tests.push_back(
          {.one = one, .other = other, .u = u, .p = p, .a12 = maximises ? greater : 1 - greater});
      p_values.push_back(p);
    }
  }
  comparison.ranks = ranks_of(median_costs);
  comparison.seeds_needed = min_seeds_for(p_values.size());
  p_values = holm(p_values);
  for (std::size_t i = 0; i < p_values.size(); ++i) {
    PairwiseTest& test = comparison.tests[i];
    test.p_holm = p_values[i];
    if (test.p_holm < significance) test.verdict = test.a12 > 0.5 ? Verdict::better : Verdict::worse;
    if (seeds < comparison.seeds_needed) test.verdict = Verdict::too_few_seeds;
  }
  return comparison;
}

}  // namespace gridfront::detail::experiments
