#include <algorithm>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/batch_evaluators/thread_bfe.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "gridfront/experiments/speed/timed_run.hpp"

namespace gridfront::detail::experiments::speed {
namespace {

struct PagmoProblem {
  const PeerProblem* problem = nullptr;

  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& genes) const { return problem->costs(genes); }
  [[nodiscard]] std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {problem->space.lower, problem->space.upper};
  }
  [[nodiscard]] std::size_t get_nobj() const { return problem->space.objective_count; }
  /// Without this guarantee, pagmo would copy the problem for each block of a batch.
  [[nodiscard]] static pagmo::thread_safety get_thread_safety() { return pagmo::thread_safety::constant; }
};

}  // namespace

void run_pagmo(const PeerProblem& problem, const TimedRunSettings& settings) {
  const auto seed = static_cast<unsigned>(settings.seed);
  const auto generations = static_cast<unsigned>(settings.evaluations / settings.population - 1);
  const pagmo::bfe batches{pagmo::thread_bfe()};
  pagmo::population population(pagmo::problem(PagmoProblem{&problem}), batches, settings.population, seed);
  // These are gridfront's defaults for NSGA-II. Each eta is the operator's distribution index.
  constexpr double crossover_probability = 0.9;
  constexpr double crossover_eta = 20;
  constexpr double mutation_eta = 20;
  // Without a callback, all generations run in one call, so that pagmo copies its population only once.
  pagmo::nsga2 nsga2(settings.on_generation ? 1 : generations, crossover_probability, crossover_eta,
                     1 / static_cast<double>(problem.space.size()), mutation_eta, seed);
  nsga2.set_bfe(batches);
  for (unsigned call = 0; call < (settings.on_generation ? generations : 1); ++call) {
    if (settings.on_generation) settings.on_generation(population.get_f());
    population = nsga2.evolve(std::move(population));
  }
  if (settings.on_generation) settings.on_generation(population.get_f());
}

}  // namespace gridfront::detail::experiments::speed
