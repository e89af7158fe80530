#include "gridfront/experiments/analysis/breakdown.hpp"

#include <fmt/core.h>

#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/capabilities.hpp"
#include "gridfront/framework/exact/exact_form.hpp"

namespace gridfront::detail::experiments {
namespace {

Breakdown make_breakdown(const Problem& problem, std::string solution, std::string role,
                         std::span<const double> variables) {
  Breakdown parts{std::move(solution), std::move(role), seasons_of(problem, variables),
                  scenarios_of(problem, variables)};
  if (const Problem* unseen = unseen_form_of(problem)) parts.unseen = scenarios_of(*unseen, variables);
  return parts;
}

}  // namespace

const std::vector<double>& variables_of(const VariablesById& all, const std::string& id, const ResultStore& store) {
  const auto found = all.find(id);
  if (found == all.end())
    throw InputError({(store.folder() / variables_file(run_of(id))).string()},
                     fmt::format("there is no row for {}", id));
  return found->second;
}

std::vector<Breakdown> break_down(const ResultStore& store, const CasePlan& plan, const Problem& problem,
                                  const std::string& compromise, const Baseline* baseline) {
  std::vector<Breakdown> all;
  if (find_capability<HasBreakdown>(problem) == nullptr) return all;
  if (!compromise.empty()) {
    const VariablesById variables = store.variables(run_of(compromise), problem);
    all.push_back(make_breakdown(problem, compromise, "compromise", variables_of(variables, compromise, store)));
  }
  const bool has_parts = all.empty() || !all.front().seasons.empty() || !all.front().searched.empty();
  if (!has_parts) return {};
  if (baseline == nullptr || baseline->front().empty()) return all;
  const std::shared_ptr<const Problem> form = exact_form_of(problem);
  const VariablesById variables = store.variables(exact_run_id(plan.name), *form);
  for (std::size_t i = 0; i < plan.objectives.size(); ++i) {
    const std::string id = solution_id(exact_run_id(plan.name), i);
    all.push_back(make_breakdown(*form, id, "best " + plan.objectives[i].name, variables_of(variables, id, store)));
  }
  return all;
}

std::vector<OutOfSampleResult> evaluate_out_of_sample(const ResultStore& store, const Problem& problem,
                                                      const std::string& run, std::size_t first, std::size_t count) {
  const Problem* unseen = unseen_form_of(problem);
  if (unseen == nullptr || count == 0) return {};
  const VariablesById variables = store.variables(run, problem);
  std::vector<OutOfSampleResult> results(count, {Costs(problem.objectives().size())});
  std::vector<Candidate> block(count);
  for (std::size_t i = 0; i < count; ++i)
    block[i] = {variables_of(variables, solution_id(run, first + i), store), results[i].costs};
  unseen->evaluate(block);
  for (std::size_t i = 0; i < count; ++i) {
    results[i].is_feasible = block[i].violation == 0;
    results[i].costs = flipped(problem.objectives(), results[i].costs);
  }
  return results;
}

}  // namespace gridfront::detail::experiments
