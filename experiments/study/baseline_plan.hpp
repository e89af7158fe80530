#pragma once

#include <memory>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

inline constexpr std::string_view one_pass_solver = "one_pass";

/// What `baseline:` asks for.
struct BaselinePlan {
  Config solver;
  BaselineSettings settings;

  [[nodiscard]] bool is_one_pass() const { return solver.text == one_pass_solver; }

  bool operator==(const BaselinePlan& other) const {
    return solver.text == other.solver.text && settings == other.settings;
  }
};

[[nodiscard]] Option baseline_option();

/// From a section checked against it. Throws InputError at `problem_type` if the problem has no exact model.
[[nodiscard]] BaselinePlan read_baseline(const Config& keys, const Problem& problem, const Config& problem_type);

/// One that is not registered yet comes from the plugin of its name. Throws PluginError if that is the bundled one and
/// cannot be had, and InputError for a name that nothing answers to. Null for the one pass.
[[nodiscard]] std::shared_ptr<const Solver> find_solver(const BaselinePlan& plan, Registry registry);

[[nodiscard]] Baseline solve_as_planned(const BaselinePlan& plan, const Problem& problem, const Registry& registry,
                                        const BaselineObserver& observer = {}, const std::stop_token& stop_token = {});

}  // namespace gridfront::detail::experiments
