#include <algorithm>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/batch_evaluators/thread_bfe.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "gridfront/experiments/speed/entrants.hpp"

namespace gridfront::detail::experiments::speed {
namespace {

struct PagmoProblem {
  const PeerProblem* problem = nullptr;

  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& genes) const { return problem->costs(genes); }
  [[nodiscard]] std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {problem->space.lower, problem->space.upper};
  }
  [[nodiscard]] std::size_t get_nobj() const { return problem->space.objective_count; }
  /// Or it would be copied for each block of a batch.
  [[nodiscard]] static pagmo::thread_safety get_thread_safety() { return pagmo::thread_safety::constant; }
};

}  // namespace

void run_pagmo(const PeerProblem& problem, const Heat& heat) {
  const auto seed = static_cast<unsigned>(heat.seed);
  const auto generations = static_cast<unsigned>(heat.evaluations / heat.population - 1);
  const pagmo::bfe batches{pagmo::thread_bfe()};
  pagmo::population population(pagmo::problem(PagmoProblem{&problem}), batches, heat.population, seed);
  // Our own defaults. Unwatched, it runs in one call and so copies its population only once.
  pagmo::nsga2 nsga2(heat.watch ? 1 : generations, 0.9, 20, 1 / static_cast<double>(problem.space.size()), 20, seed);
  nsga2.set_bfe(batches);
  for (unsigned call = 0; call < (heat.watch ? generations : 1); ++call) {
    if (heat.watch) heat.watch(population.get_f());
    population = nsga2.evolve(std::move(population));
  }
  if (heat.watch) heat.watch(population.get_f());
}

}  // namespace gridfront::detail::experiments::speed
