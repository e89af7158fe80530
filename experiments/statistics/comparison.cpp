#include "gridfront/experiments/statistics/comparison.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/experiments/statistics/rank_tests.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {
namespace {

using Verdict = Duel::Verdict;

std::vector<double> with_failures_last(std::vector<double> sample, Sense sense) {
  std::ranges::replace_if(
      sample, [](double value) { return std::isnan(value); }, sense == Sense::maximise ? -infinity : infinity);
  return sample;
}

/// Two samples of n lie wholly apart in 2 of their (2n choose n) orders.
std::size_t least_seeds_for(std::size_t duels) {
  double seeds = 1;
  double orders = 2;
  while (2 * static_cast<double>(duels) / orders >= significance) {
    ++seeds;
    orders *= 2 * (2 * seeds - 1) / seeds;
  }
  return static_cast<std::size_t>(seeds);
}

}  // namespace

Spread Spread::of(std::vector<double> sample, Sense sense) {
  sample = with_failures_last(std::move(sample), sense);
  const auto at = [&](double share) { return sample_quantile(sample, share); };
  return {at(0), at(0.25), at(0.5), at(0.75), at(1)};
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 4> names = {"better", "worse", "not significant", "too few seeds"};
  return names[static_cast<std::size_t>(verdict)];
}

std::size_t Comparison::leader() const {
  return static_cast<std::size_t>(std::ranges::min_element(ranks) - ranks.begin());
}

std::vector<Duel> Comparison::leaders_duels() const {
  const std::size_t best = leader();
  std::vector<Duel> own;
  for (Duel duel : duels) {
    if (duel.other == best) {
      std::swap(duel.one, duel.other);
      duel.a12 = 1 - duel.a12;
      if (duel.verdict <= Verdict::worse)
        duel.verdict = duel.verdict == Verdict::worse ? Verdict::better : Verdict::worse;
    }
    if (duel.one == best) own.push_back(duel);
  }
  return own;
}

bool Comparison::leader_beats_all() const {
  return !duels.empty() &&
         std::ranges::all_of(leaders_duels(), [](const Duel& duel) { return duel.verdict == Verdict::better; });
}

Comparison compare(const std::vector<std::vector<double>>& samples, Sense sense) {
  const bool maximises = sense == Sense::maximise;
  const std::size_t seeds = samples.front().size();
  Comparison comparison;
  std::vector<double> median_costs;
  std::vector<double> p_values;
  for (std::size_t one = 0; one < samples.size(); ++one) {
    const double middle = comparison.spreads.emplace_back(Spread::of(samples[one], sense)).median;
    median_costs.push_back(maximises ? -middle : middle);
    for (std::size_t other = one + 1; other < samples.size(); ++other) {
      const auto [u, p] =
          mann_whitney(with_failures_last(samples[one], sense), with_failures_last(samples[other], sense));
      const double greater = u / static_cast<double>(seeds * seeds);
      comparison.duels.push_back(
          {.one = one, .other = other, .u = u, .p = p, .a12 = maximises ? greater : 1 - greater});
      p_values.push_back(p);
    }
  }
  comparison.ranks = ranks_of(median_costs);
  comparison.seeds_needed = least_seeds_for(p_values.size());
  p_values = holm(p_values);
  for (std::size_t i = 0; i < p_values.size(); ++i) {
    Duel& duel = comparison.duels[i];
    duel.p_holm = p_values[i];
    if (duel.p_holm < significance) duel.verdict = duel.a12 > 0.5 ? Verdict::better : Verdict::worse;
    if (seeds < comparison.seeds_needed) duel.verdict = Verdict::too_few_seeds;
  }
  return comparison;
}

}  // namespace gridfront::detail::experiments
