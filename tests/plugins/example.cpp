// A user's plugin: a problem, a correct algorithm, and an algorithm that does not save its state.

#include <cmath>

#include "gridfront/framework/plugin.hpp"

namespace gridfront {
namespace {

class Bowl final : public SimpleProblem {
 public:
  explicit Bowl(double centre) : SimpleProblem({{"x", 0, 10}}, {{"height", "m"}}), centre_(centre) {}

 private:
  void score(Candidate& candidate) const override {
    candidate.objectives[0] = 1 + std::abs(candidate.variables[0] - centre_);
  }

  double centre_;
};

/// Walks along the diagonal of the box.
class Walk final : public Algorithm {
 public:
  explicit Walk(SearchSpace space) : space_(std::move(space)) {}

  [[nodiscard]] std::size_t batch_size() const override { return 1; }
  void ask(const AskContext& context, RandomStream& /*random*/, std::span<double> variables) override {
    for (std::size_t i = 0; i < variables.size(); ++i)
      variables[i] = std::lerp(space_.lower[i], space_.upper[i], context.progress);
  }
  void tell(const Population& /*batch*/, RandomStream& /*random*/) override {}
  [[nodiscard]] AlgorithmState save() const override { return {}; }
  void restore(const AlgorithmState& /*state*/) override {}

 private:
  SearchSpace space_;
};

/// Wrong on purpose: save() leaves out `reach_`, so a restored run differs from an uninterrupted one.
class Forgetful final : public Algorithm {
 public:
  [[nodiscard]] std::size_t batch_size() const override { return 1; }
  void ask(const AskContext& /*context*/, RandomStream& random, std::span<double> variables) override {
    for (double& variable : variables) variable = reach_ * random.uniform();
  }
  void tell(const Population& /*batch*/, RandomStream& /*random*/) override { reach_ *= 0.9; }
  [[nodiscard]] AlgorithmState save() const override { return {}; }
  void restore(const AlgorithmState& /*state*/) override {}

 private:
  double reach_ = 1;
};

}  // namespace
}  // namespace gridfront

GRIDFRONT_PLUGIN(registry) {
  using namespace gridfront;
  registry.add_problem(Option::section("bowl", "A bowl", {Option::number("centre", "Its lowest point").between(0, 10)}),
                       [](const Config& options, Inputs&) { return std::make_unique<Bowl>(options["centre"].number); });
  registry.add_algorithm(Option::section("walk", "Along the diagonal", {}),
                         [](const Config&, const SearchSpace& space) { return std::make_unique<Walk>(space); });
  registry.add_algorithm(Option::section("forgetful", "Ever nearer to 0", {}),
                         [](const Config&, const SearchSpace&) { return std::make_unique<Forgetful>(); });
}
