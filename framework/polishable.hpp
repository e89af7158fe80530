#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// What a candidate's last variables ask for: that what the others decode to be improved by local moves. Being
/// variables, they make a polished solution as small to store as any other, and as repeatable.
struct Polish {
  static constexpr std::size_t most_evaluations = 1000;

  std::size_t evaluations = 0;      ///< All the work that the candidate may take; 0 for no polish.
  std::span<const double> weights;  ///< For each objective, 1 over its range; or 0 if it does not count.

  [[nodiscard]] static std::size_t variable_count(std::size_t objectives) { return 1 + objectives; }
  [[nodiscard]] static std::vector<Variable> variables(const std::vector<Objective>& objectives);
  /// From all of a candidate's variables.
  [[nodiscard]] static Polish of(std::span<const double> variables, std::size_t objectives);
};

/// The capability of a problem to improve its own solutions. Algorithms see the polish's variables held at 0, and the
/// driver sets them in a second stage.
class Polishable {
 public:
  virtual ~Polishable() = default;

  /// The evaluations that make a polish worth starting. If it is above 0, the problem's variables end with
  /// Polish::variables().
  [[nodiscard]] virtual std::size_t least_polish() const = 0;
};

/// Every algorithm gets this option, unless it declares it with a default of its own.
[[nodiscard]] Option polish_option(double default_share = 0.3);

/// 0 for a problem without the capability.
[[nodiscard]] std::size_t least_polish_of(const Problem& problem);

}  // namespace gridfront
