#include <cmath>
#include <numbers>

#include "gridfront/framework/random.hpp"
#include "gridfront/problems/benchmarks/benchmarks.hpp"

namespace gridfront::detail::problems::benchmarks {
namespace {

using std::numbers::pi;

/// The shape of the Pareto front: a plane for DTLZ1, and a sphere for DTLZ2.
enum class Surface { plane, sphere };

/// With M objectives, the first M - 1 variables choose a point on the front. The rest set the distance function g, and
/// the point is scaled by 1 + g.
class Dtlz final : public SimpleProblem {
 public:
  Dtlz(Surface surface, std::size_t objective_count, std::size_t distance_variables)
      : SimpleProblem(numbered_variables(objective_count - 1 + distance_variables, 0, 1),
                      numbered_objectives(objective_count)),
        surface_(surface) {}

  /// Samples the front: its corners, and then uniform points of the simplex, projected onto the surface.
  [[nodiscard]] std::vector<Costs> true_front() const override {
    const std::size_t count = objectives().size();
    RandomStream random({0, Purpose::data});
    // A denser sample makes the quality indicators more exact, and slower.
    constexpr int sample_size = 2000;
    std::vector<Costs> points(sample_size, Costs(count));
    for (std::size_t i = 0; i < points.size(); ++i) {
      double norm = 0;
      for (std::size_t axis = 0; axis < count; ++axis) {
        points[i][axis] = i < count ? static_cast<double>(axis == i) : -std::log(random.uniform());
        norm += surface_ == Surface::plane ? points[i][axis] : points[i][axis] * points[i][axis];
      }
      for (double& cost : points[i]) cost /= surface_ == Surface::plane ? 2 * norm : std::sqrt(norm);
    }
    return points;
  }

 private:
  void score(Candidate& candidate) const override {
    const bool plane = surface_ == Surface::plane;
    const std::size_t last = candidate.objectives.size() - 1;
    double g = 0;
    for (const double x : candidate.variables.subspan(last)) {
      const double offset = x - 0.5;
      g += plane ? 100 * (1 + offset * offset - std::cos(20 * pi * offset)) : offset * offset;
    }
    double product = plane ? (1 + g) / 2 : 1 + g;
    for (std::size_t i = 0; i < last; ++i) {
      const double x = candidate.variables[i];
      candidate.objectives[last - i] = product * (plane ? 1 - x : std::sin(x * pi / 2));
      product *= plane ? x : std::cos(x * pi / 2);
    }
    candidate.objectives[0] = product;
  }

  Surface surface_;
};

void add(Registry& registry, std::string name, std::string help, Surface surface, double distance_variables) {
  constexpr int max_objectives = 10;
  std::vector<Option> keys = {
      Option::integer("objectives", "Number of objectives").between(2, max_objectives).or_default(3),
      Option::integer("distance_variables", "Variables beyond those along the front")
          .between(1, 100000)
          .or_default(distance_variables)};
  add_benchmark(registry, Option::section(std::move(name), std::move(help), std::move(keys)), max_objectives,
                [surface](const Config& options, Inputs& /*inputs*/) {
                  return std::make_unique<Dtlz>(surface, options["objectives"].count(),
                                                options["distance_variables"].count());
                });
}

}  // namespace

void register_dtlz(Registry& registry) {
  add(registry, "dtlz1", "Any number of objectives, a flat front behind many local ones", Surface::plane, 5);
  add(registry, "dtlz2", "Any number of objectives, a spherical front", Surface::sphere, 10);
}

}  // namespace gridfront::detail::problems::benchmarks
