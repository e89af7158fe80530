#include "gridfront/problems/dispatch/aim.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/simd/math.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

/// Of the goal as a cost.
Tally gradient_of(Goal goal, const Scores& at) {
  Tally gradient;
  auto& sums = gradient.sums;
  if (goal == Goal::profit || goal == Goal::cost) sums[Tally::cost] = 1;
  if (goal == Goal::profit) sums[Tally::lost_sales] = 1;
  if (goal == Goal::co2) sums[Tally::co2_kg] = 1;
  if (goal == Goal::self_sufficiency) sums[Tally::outside_kwh] = 1 / at.load_kwh;
  if (goal == Goal::clean_index) {
    sums[Tally::outside_kwh] = 1 / (at.load_kwh + at.charged_kwh);
    sums[Tally::charged_kwh] = (at[goal] - 1) * sums[Tally::outside_kwh];
  }
  return gradient;
}

}  // namespace

Aim::Aim(const std::vector<Goal>& goals, std::span<const double> weights, const Scores& before, std::size_t steps)
    // Over a short horizon one move is much of the range, and the weights must not swing with each.
    : halving_gain_(std::max(0.008, 4 / static_cast<double>(steps))) {
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (weights[i] > 0) gradients_.push_back(Tally().add(weights[i], gradient_of(goals[i], before)));
  }
  set_prices();
}

double Aim::gain() const {
  double sum = 0;
  for (const Tally& gradient : gradients_) sum -= changes_.priced_at(gradient);
  return sum;
}

void Aim::note(const Tally& change) {
  const Tally unpriced = Tally(changes_.add(1, change)).add(-1, priced_changes_);
  double moved = 0;
  for (const Tally& gradient : gradients_) moved += std::abs(unpriced.priced_at(gradient));
  if (moved > halving_gain_ / 100) set_prices();
}

void Aim::set_prices() {
  priced_changes_ = changes_;
  double worst = -infinity;
  for (const Tally& gradient : gradients_) worst = std::max(worst, changes_.priced_at(gradient));
  prices_ = {};
  for (const Tally& gradient : gradients_)
    prices_.add(portable_pow(2, std::max(-20.0, (changes_.priced_at(gradient) - worst) / halving_gain_)), gradient);
}

}  // namespace gridfront::detail::problems::dispatch
