#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/registry.hpp"
#include "gridfront/framework/schedulable.hpp"
#include "gridfront/problems/balance.hpp"
#include "gridfront/problems/dispatch/kernel.hpp"

namespace gridfront {

/// How to run a microgrid's storage over its horizon.
class Dispatch final : public Problem, public Schedulable, public Solvable, public Balanced {
 public:
  Dispatch(std::shared_ptr<const Kernel> kernel, std::vector<Goal> goals, Encoding encoding);

  [[nodiscard]] const Kernel& kernel() const { return *kernel_; }

  void evaluate(std::span<Candidate> block) const override;
  [[nodiscard]] Table trace(std::span<const double> variables) const override;
  [[nodiscard]] Audit audit(std::span<const double> variables) const override;
  [[nodiscard]] std::vector<std::string> summary() const override;
  [[nodiscard]] PowerBalance balance(std::span<const double> variables) const override;

  [[nodiscard]] std::vector<std::string> schedule_columns() const override;
  [[nodiscard]] std::size_t schedule_steps() const override { return kernel_->plant().horizon.steps; }
  [[nodiscard]] std::string schedule_time(std::size_t step) const override {
    return format_time(kernel_->plant().horizon.time_of(step));
  }
  [[nodiscard]] Replay replay(const std::vector<std::vector<double>>& requests) const override;

  [[nodiscard]] ExactModel exact_model() const override;
  [[nodiscard]] std::unique_ptr<Problem> exact_form() const override;

 private:
  std::shared_ptr<const Kernel> kernel_;
  std::vector<Goal> goals_;
  Encoding encoding_;
};

void register_dispatch(Registry& registry);

}  // namespace gridfront
