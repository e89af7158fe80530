#pragma once

#include <functional>
#include <optional>
#include <string>

#include "gridfront/framework/linear/solver.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// From the bundled plugin.
[[nodiscard]] const Solver& glpk();

/// Stands between the framework and GLPK, to watch or to misbehave.
class FunctionSolver final : public Solver {
 public:
  using Function = std::function<SolveResult(const Program&, const SolveLimits&)>;

  explicit FunctionSolver(Function function) : function_(std::move(function)) {}
  [[nodiscard]] SolveResult solve(const Program& program, const SolveLimits& limits) const override {
    return function_(program, limits);
  }

 private:
  Function function_;
};

/// The optimum that each program finds for a model file, .lp or .mps; none if it proves none.
[[nodiscard]] std::optional<double> glpsol_optimum(const std::string& file);
[[nodiscard]] std::optional<double> cbc_optimum(const std::string& file);

}  // namespace gridfront::testing
