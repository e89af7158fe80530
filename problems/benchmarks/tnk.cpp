#include <algorithm>
#include <cmath>
#include <numbers>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/problems/benchmarks/benchmarks.hpp"

namespace gridfront::detail::problems::benchmarks {
namespace {

using std::numbers::pi;

double boundary_radius_squared(double angle) {
  return 1 + 0.1 * std::cos(16 * angle);
}

double excess_beyond_disc(double x, double y) {
  return (x - 0.5) * (x - 0.5) + (y - 0.5) * (y - 0.5) - 0.5;
}

/// The objectives equal the two variables. A feasible point lies outside a rippled unit circle, and inside a disc
/// centred on (0.5, 0.5).
class Tnk final : public SimpleProblem {
 public:
  Tnk() : SimpleProblem(numbered_variables(2, 0, pi), numbered_objectives(2)) {}

  [[nodiscard]] std::vector<Costs> true_front() const override {
    // A denser sample of the front makes the quality indicators more exact, and slower.
    constexpr int intervals = 2000;
    std::vector<Costs> points;
    for (int i = 0; i <= intervals; ++i) {
      const double angle = pi / 2 * i / intervals;
      const double radius = std::sqrt(boundary_radius_squared(angle));
      Costs point = {radius * std::sin(angle), radius * std::cos(angle)};
      if (excess_beyond_disc(point[0], point[1]) <= 0) points.push_back(std::move(point));
    }
    return non_dominated(std::move(points));
  }

 private:
  void score(Candidate& candidate) const override {
    const double x = candidate.objectives[0] = candidate.variables[0];
    const double y = candidate.objectives[1] = candidate.variables[1];
    candidate.violation = std::max(0.0, boundary_radius_squared(std::atan2(x, y)) - x * x - y * y) +
                          std::max(0.0, excess_beyond_disc(x, y));
  }
};

}  // namespace

void register_tnk(Registry& registry) {
  add_benchmark(registry, Option::section("tnk", "Two objectives and two constraints, a broken front", {}), 2,
                [](const Config& /*options*/, Inputs& /*inputs*/) { return std::make_unique<Tnk>(); });
}

}  // namespace gridfront::detail::problems::benchmarks
