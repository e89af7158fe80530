#include <array>
#include <cmath>
#include <numbers>

#include "gridfront/problems/benchmarks/benchmarks.hpp"

namespace gridfront::detail::problems::benchmarks {
namespace {

/// A test function of the offsets from its optimum, where its value is 0. Each variable lies between -bound and bound.
struct TestFunction {
  const char* name;
  const char* help;
  double bound;
  double (*value)(std::span<const double> offsets);
};

double sphere(std::span<const double> offsets) {
  double sum = 0;
  for (const double z : offsets) sum += z * z;
  return sum;
}

double rastrigin(std::span<const double> offsets) {
  double sum = 0;
  for (const double z : offsets) sum += z * z + 10 * (1 - std::cos(2 * std::numbers::pi * z));
  return sum;
}

double rosenbrock(std::span<const double> offsets) {
  double sum = 0;
  for (std::size_t i = 0; i + 1 < offsets.size(); ++i) {
    const double off_valley = offsets[i + 1] + 1 - (offsets[i] + 1) * (offsets[i] + 1);
    sum += 100 * off_valley * off_valley + offsets[i] * offsets[i];
  }
  return sum;
}

constexpr std::array test_functions = {
    TestFunction{"sphere", "One objective, a shifted bowl", 5.12, sphere},
    TestFunction{"rastrigin", "One objective, shifted, with many minima", 5.12, rastrigin},
    TestFunction{"rosenbrock", "One objective, a shifted curved valley", 2.048, rosenbrock}};

class Shifted final : public SimpleProblem {
 public:
  Shifted(const TestFunction& function, std::size_t count, double shift)
      : SimpleProblem(numbered_variables(count, -function.bound, function.bound), numbered_objectives(1)),
        value_(function.value) {
    // Some algorithms are biased towards the centre or the diagonal of the box. The fractional parts of multiples of
    // the golden ratio put the optimum away from both.
    for (std::size_t i = 1; i <= count; ++i) {
      const double fraction = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0);
      optimum_.push_back(shift * function.bound * (2 * fraction - 1));
    }
  }

  [[nodiscard]] std::vector<Costs> true_front() const override { return {{0.0}}; }

 private:
  void score(Candidate& candidate) const override {
    std::vector<double> offsets(optimum_.size());
    for (std::size_t i = 0; i < offsets.size(); ++i) offsets[i] = candidate.variables[i] - optimum_[i];
    candidate.objectives[0] = value_(offsets);
  }

  double (*value_)(std::span<const double>);
  std::vector<double> optimum_;
};

}  // namespace

void register_shifted_functions(Registry& registry) {
  for (const TestFunction& function : test_functions) {
    std::vector<Option> keys = {
        variables_option(2, 10),
        Option::number("shift", "How far towards the walls the optimum may lie").between(0, 1).or_default(0.8)};
    add_benchmark(registry, Option::section(function.name, function.help, std::move(keys)), 1,
                  [&function](const Config& options, Inputs& /*inputs*/) {
                    return std::make_unique<Shifted>(function, options["variables"].count(), options["shift"].number);
                  });
  }
}

}  // namespace gridfront::detail::problems::benchmarks
