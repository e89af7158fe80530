// gridfront as a library: optimise a problem of your own, and then run a study.

#include <iostream>

#include <gridfront/gridfront.hpp>

struct Beam : gridfront::SimpleProblem {
  Beam() : SimpleProblem({{"depth_m", 0.1, 1}}, {{"mass", "kg"}, {"sag", "mm"}}) {}

  void score(gridfront::Candidate& candidate) const override {
    const double depth_m = candidate.variables[0];
    candidate.objectives[0] = 800 * depth_m;
    candidate.objectives[1] = 0.05 / (depth_m * depth_m * depth_m);
  }
};

int main() {
  const auto result = gridfront::optimize(Beam(), "nsga2", {.evaluations = 2000, .seed = 1, .archive_size = 5});
  for (const auto& solution : result.solutions)
    std::cout << solution.objectives[0] << " kg, " << solution.objectives[1] << " mm\n";

  const auto results = gridfront::run_study("study.yaml", {.out = "results/library"});
  std::cout << results.summary();
}
