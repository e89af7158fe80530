// The key `baseline` of a study: which solver computes the exact front, and with which settings.
#pragma once

#include <memory>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// The name of the built-in method for dispatch with one storage unit, which needs no solver plugin.
inline constexpr std::string_view one_pass_solver = "one_pass";

/// The settings under `baseline`.
struct BaselinePlan {
  Config solver;  ///< The solver's name, with where it was written.
  BaselineSettings settings;

  [[nodiscard]] bool is_one_pass() const { return solver.text == one_pass_solver; }

  bool operator==(const BaselinePlan& other) const {
    return solver.text == other.solver.text && settings == other.settings;
  }
};

[[nodiscard]] Option baseline_option();

/// Reads a section that has been checked against baseline_option(). If the problem has no exact model, it throws an
/// InputError that points at `problem_type`.
[[nodiscard]] BaselinePlan read_baseline(const Config& keys, const Problem& problem, const Config& problem_type);

/// The plan's solver, or null for one_pass. A solver that is not registered is loaded from the plugin of the same name.
/// Throws PluginError if the bundled GLPK plugin cannot be loaded, and InputError for any other name that is not found.
[[nodiscard]] std::shared_ptr<const Solver> find_solver(const BaselinePlan& plan, Registry registry);

[[nodiscard]] Baseline solve_as_planned(const BaselinePlan& plan, const Problem& problem, const Registry& registry,
                                        const BaselineObserver& observer = {}, const std::stop_token& stop_token = {});

}  // namespace gridfront::detail::experiments
