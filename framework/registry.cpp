#include "gridfront/framework/registry.hpp"

#include <algorithm>
#include <stdexcept>

#include "gridfront/framework/replaceable.hpp"
#include "gridfront/framework/search/local_search_stage.hpp"

namespace gridfront {
namespace {

template <class Object>
std::unique_ptr<Object> require_object(std::unique_ptr<Object> object, const std::string& kind, const Config& options) {
  if (object != nullptr) return object;
  throw std::invalid_argument("the factory of the " + kind + " " + options["type"].text + " returned a null pointer");
}

}  // namespace

void Registry::add_algorithm(Option declaration, AlgorithmFactory factory) {
  if (const auto held = algorithm_factories_.find(declaration.name);
      held != algorithm_factories_.end() && held->second.target<detail::ReplaceableFactory>() != nullptr) {
    algorithm_factories_.erase(held);
    std::erase_if(algorithms_, [&](const Option& type) { return type.name == declaration.name; });
  }
  if (!algorithm_factories_.emplace(declaration.name, std::move(factory)).second) {
    throw std::invalid_argument("an algorithm named " + declaration.name + " is already registered");
  }
  if (std::ranges::count(declaration.parts, "polish", &Option::name) == 0)
    declaration.parts.push_back(detail::local_search_option());
  algorithms_.push_back(std::move(declaration));
}

void Registry::add_problem(Option declaration, ProblemFactory factory) {
  if (!problem_factories_.emplace(declaration.name, std::move(factory)).second) {
    throw std::invalid_argument("a problem named " + declaration.name + " is already registered");
  }
  problems_.push_back(std::move(declaration));
}

void Registry::add_solver(const std::string& name, std::shared_ptr<const Solver> solver) {
  if (!solvers_.emplace(name, std::move(solver)).second) {
    throw std::invalid_argument("a solver named " + name + " is already registered");
  }
}

std::unique_ptr<Algorithm> Registry::make_algorithm(const Config& options, const SearchSpace& space) const {
  return require_object(algorithm_factories_.at(options["type"].text)(options, space), "algorithm", options);
}

std::unique_ptr<Problem> Registry::make_problem(const Config& options, Inputs& inputs) const {
  return require_object(problem_factories_.at(options["type"].text)(options, inputs), "problem", options);
}

}  // namespace gridfront
