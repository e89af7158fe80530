#include <algorithm>
#include <cmath>

#include <glpk.h>

#include "gridfront/algorithms/glpk/attempt.hpp"
#include "gridfront/algorithms/glpk/tamed.hpp"
#include "gridfront/algorithms/glpk/thinned.hpp"
#include "gridfront/framework/plugin.hpp"

namespace gridfront::detail::glpk {
namespace {

/// The simplex method's time grows with the square of a horizon, and the interior point method's in step with it.
constexpr std::size_t interior_from_rows = 1000;
/// Where some columns are in many rows, it takes the lead later.
constexpr std::size_t thinned_from_rows = 8000;

/// GLPK does not look for these.
bool has_bad_number(const Program& program) {
  const auto is_bad_column = [](const Program::Column& column) {
    return !std::isfinite(column.cost) || !std::isfinite(column.bounds.width());
  };
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    if (std::isnan(program.row_bounds[row].width())) return true;
    if (std::ranges::any_of(program.rows[row], [](const Term& term) { return !std::isfinite(term.factor); }))
      return true;
  }
  return std::ranges::any_of(program.columns, is_bad_column);
}

/// Whether the cost and the bound meet, to the size of the cost's terms.
bool closes(const Program& program, const SolveResult& answer) {
  double turnover = 0;
  for (std::size_t i = 0; i < answer.values.size(); ++i)
    turnover += std::abs(program.columns[i].cost * answer.values[i]);
  return std::abs(program.cost_of(answer.values) - answer.bound) <= 1e-6 * (turnover + 1 / cost_scale(program));
}

/// It has failed if the simplex method is the better one.
SolveResult by_interior_point(const Program& program, const SolveLimits& limits) {
  const std::optional<Program> thin = thinned(program);
  if (!thin || (thin->rows.size() > program.rows.size() && program.rows.size() < thinned_from_rows)) return {};
  SolveResult answer = attempt_interior_point(*thin, limits, program.columns.size());
  if (answer.values.empty()) return answer;
  answer.values.resize(program.columns.size());
  answer.prices.resize(program.rows.size());
  answer.bound = dual_bound(program, answer.prices);
  return answer;
}

class GlpkSolver final : public Solver {
 public:
  [[nodiscard]] SolveResult solve(const Program& program, const SolveLimits& limits) const override {
    if (has_bad_number(program)) return {.error = "the programme has a NaN or an infinity"};
    const bool has_integers = std::ranges::any_of(program.columns, &Program::Column::integer);
    if (!has_integers && program.rows.size() >= interior_from_rows) {
      SolveResult answer = by_interior_point(program, limits);
      if (answer.status == SolveResult::Status::stopped) return answer;
      if (answer.status == SolveResult::Status::solved && closes(program, answer)) return answer;
    }
    SolveResult answer = attempt_simplex(program, limits, has_integers);
    if (!has_integers || answer.status == SolveResult::Status::infeasible ||
        answer.status == SolveResult::Status::failed)
      return answer;
    const std::optional<Tamed> tamed = tame(program, answer.values);
    return tamed ? tamed->combine(program, std::move(answer), attempt_simplex(tamed->program, limits, true)) : answer;
  }
};

}  // namespace
}  // namespace gridfront::detail::glpk

GRIDFRONT_PLUGIN(registry) {
  if (glp_config("TLS") == nullptr) throw std::runtime_error("this GLPK was built without support for threads");
  registry.add_solver("glpk", std::make_shared<gridfront::detail::glpk::GlpkSolver>());
}
