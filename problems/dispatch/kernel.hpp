#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/dispatch/objectives.hpp"
#include "gridfront/problems/dispatch/policy.hpp"
#include "gridfront/problems/repair/changes.hpp"
#include "gridfront/problems/repair/plan.hpp"

namespace gridfront::detail::problems::dispatch {

enum class Encoding {
  policy,  ///< The genes of a Policy.
  hourly   ///< A requested power for each step of the first unit, then of the second, and so on.
};

struct Outcome {
  Scores scores;
  double shortfall_kwh = 0;
};

/// All that one candidate does in each step.
struct Operation {
  Outcome outcome;
  std::vector<StoreTrace> stores;
  std::vector<double> import_kw;
  std::vector<double> export_kw;
  std::vector<double> curtailed_kw;
  std::vector<double> unserved_kw;
};

/// Decodes, repairs and scores candidates over a plant's horizon, one SIMD lane each.
class Kernel {
 public:
  using Genes = std::span<const double>;

  /// What a simulation writes down beside its outcomes.
  struct Notes {
    Operation* operation = nullptr;                    ///< Of the first candidate.
    std::span<std::vector<double>> schedules_kw = {};  ///< Of each.
  };

  /// Throws InputError if the plant has no feasible schedule. See Policy for `model`.
  explicit Kernel(Plant plant, const Policy* model = nullptr);

  [[nodiscard]] const Plant& plant() const { return plant_; }
  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  [[nodiscard]] const Policy& policy() const { return policy_; }

  /// False only where self-discharge may outrun the supply that several stores share.
  [[nodiscard]] bool always_closes() const { return plans_.always_close; }

  [[nodiscard]] std::vector<Variable> variables(Encoding encoding) const;

  [[nodiscard]] std::vector<Outcome> evaluate(Encoding encoding, std::span<const Genes> candidates) const;

  /// The same for policies, with each one's schedule in hourly genes.
  [[nodiscard]] std::vector<Outcome> follow_policies(std::span<const Genes> candidates,
                                                     std::span<std::vector<double>> schedules_kw) const;

  /// The same steps for one candidate, recorded.
  [[nodiscard]] Operation operate(Encoding encoding, Genes genes) const;

 private:
  [[nodiscard]] std::vector<const RepairPlan*> plans_to_try(Encoding encoding) const;

  Plant plant_;
  Fleet fleet_;
  RepairPlans plans_;
  Policy policy_;
};

}  // namespace gridfront::detail::problems::dispatch
