#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/problems/benchmarks/benchmarks.hpp"

namespace gridfront::detail::problems::benchmarks {
namespace {

using std::numbers::pi;
using Values = std::span<const double>;

/// Each ZDT problem is f1 = position(x1) and f2 = g * shape(f1, g), where g = distance(x2...) is 1 on the front.
struct ZdtForm {
  const char* name;
  const char* help;
  std::size_t variables;
  double tail_lower;  ///< The bounds of x2 and the later variables.
  double tail_upper;
  double (*position)(double);
  double (*distance)(Values);
  double (*shape)(double, double);
};

double mean(Values values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double unchanged(double x) {
  return x;
}

double biased(double x) {
  return 1 - std::exp(-4 * x) * std::pow(std::sin(6 * pi * x), 6);
}

double linear_distance(Values tail) {
  return 1 + 9 * mean(tail);
}

double rippled_distance(Values tail) {
  double g = 1;
  for (const double x : tail) g += 10 + x * x - 10 * std::cos(4 * pi * x);
  return g;
}

double steep_distance(Values tail) {
  return 1 + 9 * std::sqrt(std::sqrt(mean(tail)));
}

double convex(double f1, double g) {
  return 1 - std::sqrt(f1 / g);
}

double concave(double f1, double g) {
  return 1 - (f1 / g) * (f1 / g);
}

double disconnected(double f1, double g) {
  return convex(f1, g) - f1 / g * std::sin(10 * pi * f1);
}

constexpr std::array zdt_forms = {
    ZdtForm{"zdt1", "Two objectives, a convex front", 30, 0, 1, unchanged, linear_distance, convex},
    ZdtForm{"zdt2", "Two objectives, a concave front", 30, 0, 1, unchanged, linear_distance, concave},
    ZdtForm{"zdt3", "Two objectives, a front in five pieces", 30, 0, 1, unchanged, linear_distance, disconnected},
    ZdtForm{"zdt4", "Two objectives, many local fronts", 10, -5, 5, unchanged, rippled_distance, convex},
    ZdtForm{"zdt6", "Two objectives, a front reached unevenly", 10, 0, 1, biased, steep_distance, concave}};

std::vector<Variable> variables_of(const ZdtForm& form, std::size_t count) {
  std::vector<Variable> variables = numbered_variables(count, form.tail_lower, form.tail_upper);
  variables.front() = {"x1", 0, 1};
  return variables;
}

class Zdt final : public SimpleProblem {
 public:
  Zdt(const ZdtForm& form, std::size_t count)
      : SimpleProblem(variables_of(form, count), numbered_objectives(2)), form_(form) {}

  [[nodiscard]] std::vector<Costs> true_front() const override {
    // ZDT6's f1 is least where tan(6 pi x) = 9 pi.
    const double min_f1 = form_.position(form_.position == biased ? std::atan(9 * pi) / (6 * pi) : 0);
    // A denser sample of the front makes the quality indicators more exact, and slower.
    constexpr int intervals = 2000;
    std::vector<Costs> points;
    for (int i = 0; i <= intervals; ++i) {
      const double f1 = std::lerp(min_f1, 1.0, static_cast<double>(i) / intervals);
      points.push_back({f1, form_.shape(f1, 1)});
    }
    return non_dominated(std::move(points));
  }

 private:
  void score(Candidate& candidate) const override {
    const double f1 = form_.position(candidate.variables[0]);
    const double g = form_.distance(candidate.variables.subspan(1));
    candidate.objectives[0] = f1;
    candidate.objectives[1] = g * form_.shape(f1, g);
  }

  ZdtForm form_;
};

}  // namespace

void register_zdt(Registry& registry) {
  for (const ZdtForm& form : zdt_forms) {
    add_benchmark(registry, Option::section(form.name, form.help, {variables_option(2, form.variables)}), 2,
                  [&form](const Config& options, Inputs& /*inputs*/) {
                    return std::make_unique<Zdt>(form, options["variables"].count());
                  });
  }
}

}  // namespace gridfront::detail::problems::benchmarks
