#include "gridfront/framework/polishable.hpp"

namespace gridfront {

std::vector<Variable> Polish::variables(const std::vector<Objective>& objectives) {
  std::vector<Variable> variables = {{"polish.evaluations", 0, most_evaluations, true}};
  for (const Objective& objective : objectives) variables.push_back({"polish.weight." + objective.name, 0, 1e30});
  return variables;
}

Polish Polish::of(std::span<const double> variables, std::size_t objectives) {
  const std::span<const double> own = variables.last(variable_count(objectives));
  return {static_cast<std::size_t>(own.front()), own.subspan(1)};
}

Option polish_option(double default_share) {
  return Option::number("polish", "The most of the budget that a second stage may spend on improving the front")
      .between(0, 0.9)
      .or_default(default_share);
}

std::size_t least_polish_of(const Problem& problem) {
  const auto* polishable = dynamic_cast<const Polishable*>(&problem);
  return polishable != nullptr ? polishable->least_polish() : 0;
}

}  // namespace gridfront
