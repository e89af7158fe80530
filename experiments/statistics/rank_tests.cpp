#include "gridfront/experiments/statistics/rank_tests.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include <boost/math/special_functions/gamma.hpp>

namespace gridfront::detail::experiments {
namespace {

std::vector<std::size_t> ascending_order(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return values[i]; });
  return order;
}

/// The sum of t^3 - t over each group of t equal values.
double tie_term(const std::vector<double>& values) {
  std::map<double, double> counts;
  for (const double value : values) ++counts[value];
  double sum = 0;
  for (const auto& [value, count] : counts) sum += count * count * count - count;
  return sum;
}

/// Returns P(U <= u) under the null hypothesis, for sample sizes m = `fewer` and n = `more`. The number of orderings
/// with U = k is the coefficient of q^k in the Gaussian binomial, the product over i = 1..m of (1 - q^(n+i)) / (1 -
/// q^i).
double exact_tail(std::size_t fewer, std::size_t more, std::size_t u) {
  std::vector<double> orders(u + 1);
  orders[0] = 1;
  double all_orders = 1;
  for (std::size_t i = 1; i <= fewer; ++i) {
    for (std::size_t k = u; k >= more + i; --k) orders[k] -= orders[k - more - i];
    for (std::size_t k = i; k <= u; ++k) orders[k] += orders[k - i];
    all_orders = all_orders * static_cast<double>(more + i) / static_cast<double>(i);
  }
  return std::accumulate(orders.begin(), orders.end(), 0.0) / all_orders;
}

}  // namespace

std::vector<double> ranks_of(const std::vector<double>& values) {
  const std::vector<std::size_t> order = ascending_order(values);
  std::vector<double> ranks(values.size());
  for (std::size_t first = 0; first < order.size();) {
    std::size_t end = first + 1;
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    for (std::size_t i = first; i < end; ++i) ranks[order[i]] = static_cast<double>(first + end + 1) / 2;
    first = end;
  }
  return ranks;
}

MannWhitney mann_whitney(const std::vector<double>& one, const std::vector<double>& other) {
  // SciPy switches to the normal approximation above the same sample size.
  constexpr std::size_t max_exact_size = 8;
  std::vector<double> both = one;
  both.insert(both.end(), other.begin(), other.end());
  const std::vector<double> ranks = ranks_of(both);
  const auto first = static_cast<double>(one.size());
  const auto count = static_cast<double>(both.size());
  const double pairs = first * (count - first);
  const double u = std::accumulate(ranks.begin(), ranks.begin() + std::ssize(one), 0.0) - first * (first + 1) / 2;

  const double ties = tie_term(both);
  const std::size_t fewer = std::min(one.size(), other.size());
  if (ties == 0 && fewer <= max_exact_size) {
    return {
        u, std::min(1.0, 2 * exact_tail(fewer, both.size() - fewer, static_cast<std::size_t>(std::min(u, pairs - u))))};
  }
  const double excess = std::abs(u - pairs / 2) - 0.5;
  const double deviation = std::sqrt(pairs / 12 * (count + 1 - ties / (count * (count - 1))));
  return {u, excess <= 0 ? 1 : std::erfc(excess / deviation / std::numbers::sqrt2)};
}

std::vector<double> holm(const std::vector<double>& p_values) {
  std::vector<double> adjusted(p_values.size());
  auto remaining = static_cast<double>(p_values.size());
  double largest = 0;
  for (const std::size_t i : ascending_order(p_values)) {
    adjusted[i] = largest = std::max(largest, std::min(1.0, remaining * p_values[i]));
    --remaining;
  }
  return adjusted;
}

Friedman friedman(const std::vector<std::vector<double>>& blocks) {
  Friedman test{std::vector<double>(blocks.front().size())};
  const auto count = static_cast<double>(blocks.size());
  const auto treatments = static_cast<double>(test.mean_ranks.size());
  double ties = 0;
  for (const std::vector<double>& block : blocks) {
    std::ranges::transform(test.mean_ranks, ranks_of(block), test.mean_ranks.begin(), std::plus());
    ties += tie_term(block);
  }
  double squares = 0;
  for (double& rank : test.mean_ranks) {
    rank /= count;
    squares += std::pow(rank - (treatments + 1) / 2, 2);
  }
  if (squares == 0) return test;
  const double tie_correction = 1 - ties / (count * treatments * (treatments * treatments - 1));
  test.chi_squared = 12 * count * squares / (treatments * (treatments + 1)) / tie_correction;
  test.p = boost::math::gamma_q((treatments - 1) / 2, test.chi_squared / 2);
  return test;
}

}  // namespace gridfront::detail::experiments
