#include "gridfront/framework/pareto/indicators.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gridfront::detail {

Scaling Scaling::spanning(const std::vector<Costs>& points) {
  Scaling scaling{points.front(), points.front()};
  for (const Costs& point : points) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      scaling.best[i] = std::min(scaling.best[i], point[i]);
      scaling.worst[i] = std::max(scaling.worst[i], point[i]);
    }
  }
  return scaling;
}

std::vector<Costs> Scaling::apply(std::vector<Costs> points) const {
  for (Costs& point : points) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] = (point[i] - best[i]) / (worst[i] > best[i] ? worst[i] - best[i] : 1.0);
    }
  }
  return points;
}

double igd_plus(const std::vector<Costs>& front, const std::vector<Costs>& targets) {
  double sum = 0;
  for (const Costs& target : targets) {
    double nearest = infinity;
    for (const Costs& point : front) {
      double squares = 0;
      for (std::size_t i = 0; i < point.size(); ++i) {
        const double shortfall = std::max(0.0, point[i] - target[i]);
        squares += shortfall * shortfall;
      }
      nearest = std::min(nearest, squares);
    }
    sum += std::sqrt(nearest);
  }
  return sum / static_cast<double>(targets.size());
}

double additive_epsilon(const std::vector<Costs>& front, const std::vector<Costs>& targets) {
  double epsilon = -infinity;
  for (const Costs& target : targets) {
    double smallest_shift = infinity;
    for (const Costs& point : front) {
      double shortfall = -infinity;
      for (std::size_t i = 0; i < point.size(); ++i) shortfall = std::max(shortfall, point[i] - target[i]);
      smallest_shift = std::min(smallest_shift, shortfall);
    }
    epsilon = std::max(epsilon, smallest_shift);
  }
  return epsilon;
}

double spacing(const std::vector<Costs>& front) {
  if (front.size() < 2) return 0;
  std::vector<double> nearest(front.size(), infinity);
  for (std::size_t a = 0; a < front.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      double distance = 0;
      for (std::size_t i = 0; i < front[a].size(); ++i) distance += std::abs(front[a][i] - front[b][i]);
      nearest[a] = std::min(nearest[a], distance);
      nearest[b] = std::min(nearest[b], distance);
    }
  }
  const auto count = static_cast<double>(front.size());
  double mean = 0;
  for (const double distance : nearest) mean += distance / count;
  double squares = 0;
  for (const double distance : nearest) squares += (distance - mean) * (distance - mean);
  return std::sqrt(squares / (count - 1));
}

}  // namespace gridfront::detail
