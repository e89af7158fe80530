#include "gridfront/problems/benchmarks/benchmarks.hpp"

namespace gridfront::detail::problems::benchmarks {

Option variables_option(std::size_t min_count, std::size_t default_count) {
  return Option::integer("variables", "Number of variables")
      .between(static_cast<double>(min_count), 100000)
      .or_default(static_cast<double>(default_count));
}

std::vector<Variable> numbered_variables(std::size_t count, double lower, double upper) {
  std::vector<Variable> variables;
  for (std::size_t i = 1; i <= count; ++i) variables.push_back({"x" + std::to_string(i), lower, upper});
  return variables;
}

std::vector<Objective> numbered_objectives(std::size_t count) {
  std::vector<Objective> objectives;
  for (std::size_t i = 1; i <= count; ++i) objectives.push_back({"f" + std::to_string(i)});
  return objectives;
}

}  // namespace gridfront::detail::problems::benchmarks
