#include "gridfront/framework/capabilities/local_search.hpp"

#include "gridfront/framework/search/local_search_stage.hpp"

namespace gridfront {

std::vector<Variable> LocalSearchRequest::variables(const std::vector<Objective>& objectives) {
  std::vector<Variable> variables = {{"polish.evaluations", 0, max_evaluations, true}};
  for (const Objective& objective : objectives)
    variables.push_back({"polish.weight." + objective.name, 0, detail::max_local_search_weight});
  return variables;
}

LocalSearchRequest LocalSearchRequest::of(std::span<const double> variables, std::size_t objectives) {
  const std::span<const double> own = variables.last(variable_count(objectives));
  return {static_cast<std::size_t>(own.front()), own.subspan(1)};
}

}  // namespace gridfront
