#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/common/balance.hpp"
#include "gridfront/problems/common/design.hpp"
#include "gridfront/problems/common/itemised.hpp"
#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront {

inline constexpr double hours_in_year = 8760;

/// A problem that chooses one design for all its scenarios, and runs it in each. A derived class scores every objective
/// that it knows, and this picks those that were asked for.
class PlanningProblem : public Problem, public Solvable, public Balanced, public Itemised, public Designed {
 public:
  using Genes = std::span<const double>;

  struct Frame {
    std::span<const Objective> known;
    std::vector<std::size_t> chosen;
    std::vector<std::string> summary = {};
    std::shared_ptr<const Problem> unseen = nullptr;
    bool has_unseen = true;  ///< False if the genes are of no use in other scenarios.

    /// For another form of the same problem.
    [[nodiscard]] Frame bare() const { return {known, chosen}; }
    [[nodiscard]] bool asks_for(std::size_t objective) const { return std::ranges::count(chosen, objective) > 0; }
    template <class Value>
    [[nodiscard]] std::vector<Value> pick(std::span<const Value> all) const {
      std::vector<Value> picked(chosen.size());
      std::ranges::transform(chosen, picked.begin(), [&](std::size_t place) { return all[place]; });
      return picked;
    }
  };

  struct Marks {
    std::vector<double> scores;  ///< For each objective known.
    double violation = 0;
  };

  void evaluate(std::span<Candidate> block) const final;
  [[nodiscard]] Table trace(Genes genes) const final;
  [[nodiscard]] Audit audit(Genes genes) const final;
  [[nodiscard]] std::vector<std::string> summary() const final { return frame_.summary; }
  [[nodiscard]] std::vector<PowerBalance> balances(Genes genes) const final;
  [[nodiscard]] std::vector<Item> by_season(Genes /*genes*/) const final { return {}; }
  [[nodiscard]] std::vector<Item> by_scenario(Genes genes) const final;
  [[nodiscard]] const Problem* unseen() const final { return frame_.unseen.get(); }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] virtual std::vector<Marks> score(std::span<const Genes> candidates) const = 0;

 protected:
  /// One solution in one scenario.
  struct Course {
    Standing scenario;
    Table trace;
    std::vector<PowerBalance> balances;
    Marks marks;  ///< As if it were the only one.
  };

  PlanningProblem(std::vector<Variable> variables, Frame frame);

  [[nodiscard]] virtual std::vector<Course> courses(Genes genes) const = 0;
  /// By the independent checker, with every objective known.
  [[nodiscard]] virtual Audit check(Genes genes) const = 0;

 private:
  Frame frame_;
};

/// Builds a problem on the scenarios that its keys ask for, and a twin on the unseen ones. `reader` has read every
/// series.
template <class Make>
[[nodiscard]] auto plan_over_scenarios(const Config& problem, const SeriesReader& reader, PlanningProblem::Frame frame,
                                       const Make& make) {
  ScenarioSet scenarios = read_scenarios(problem, reader);
  if (!scenarios.summary.empty()) frame.summary.push_back(scenarios.summary);
  if (frame.has_unseen && !scenarios.unseen.empty()) frame.unseen = make(scenarios.unseen, frame.bare());
  return make(scenarios.searched, std::move(frame));
}

/// What an amount in one scenario adds to the mean for a year.
[[nodiscard]] inline double yearly_weight(const Standing& scenario, const Horizon& horizon) {
  return scenario.probability * hours_in_year / (horizon.step_hours() * static_cast<double>(horizon.steps));
}

}  // namespace gridfront
