// Problems as Python objects, and optimize().

#include "gridfront/experiments/library/load.hpp"
#include "gridfront/experiments/results/config_json.hpp"
#include "gridfront/framework/plugin_loader.hpp"
#include "gridfront/framework/search/driver.hpp"

#include "common.hpp"
#include "evaluation.hpp"
#include "study.hpp"
#include "user_types.hpp"

namespace gridfront::detail::python {
namespace {

struct ProblemHandle {
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const experiments::Case> built = {};  ///< Null for a problem in Python.
  std::vector<std::filesystem::path> plugins = {};
};

/// All from which a problem is built again without its files: the configuration, the series, and the plugins' paths.
using ProblemState = std::tuple<std::string, FrozenArrays, std::vector<std::filesystem::path>>;

ProblemHandle load_handle(const StudyInput& study, const Registry& registry, Monitor& monitor) {
  StudyOptions options{.registry = {}};
  monitor.connect(options);
  const auto built = experiments::load_case(study.load(registry), options);
  ProblemHandle handle{{built, built->problem.get()}, built};
  if (const Config* plugins = built->config.find("plugins")) {
    for (const Config& name : plugins->items)
      handle.plugins.push_back(std::filesystem::absolute(find_plugin(name.text, study.folder())));
  }
  return handle;
}

ProblemState state_of(const ProblemHandle& handle) {
  if (!handle.built) throw std::logic_error("a problem in Python is pickled by its function");
  Config config = handle.built->config;
  config.items = {handle.built->config["problem"]};
  return {experiments::config_to_json(config), handle.built->inputs.frozen(), handle.plugins};
}

ProblemHandle restore_handle(const ProblemState& state) {
  const auto& [json, series, plugins] = state;
  Registry registry = builtin_registry();
  for (const std::filesystem::path& plugin : plugins) load_plugin_file(plugin, registry);
  const auto built = std::make_shared<const experiments::Case>(
      experiments::make_case(experiments::config_from_json(json, {"the pickled problem"}), Inputs(series), registry));
  return {{built, built->problem.get()}, built, plugins};
}

void raise_pending_signal() {
  const nb::gil_scoped_acquire gil;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

std::pair<NumpyArray, NumpyArray> evaluate_handle(const ProblemHandle& handle, const MatrixView& x,
                                                  std::size_t threads) {
  Evaluations all;
  {
    const nb::gil_scoped_release released;
    all = evaluate_rows(*handle.problem, {x.data(), x.size()}, x.shape(0), threads, raise_pending_signal);
  }
  return {to_numpy(std::move(all.objectives), {x.shape(0), handle.problem->objectives().size()}),
          to_numpy(std::move(all.violations))};
}

/// The variables, the objectives, the number of evaluations that were not finite, and why there is no solution.
std::tuple<NumpyArray, NumpyArray, std::size_t, std::string> optimize_handle(
    const ProblemHandle& handle, const std::string& algorithm, std::size_t evaluations, std::uint64_t seed,
    std::size_t archive_size, std::size_t threads, const Registry& registry, Monitor& monitor) {
  const Problem& problem = *handle.problem;
  OptimizeOptions options{
      .evaluations = evaluations, .seed = seed, .archive_size = archive_size, .threads = threads, .registry = registry};
  monitor.connect(options);
  OptimizeResult result;
  {
    const nb::gil_scoped_release released;
    result = optimize(problem, algorithm, options);
  }
  return {to_numpy_rows(result.solutions, problem.variables().size(),
                        [](const ArchivedSolution& each) { return std::span(each.variables); }),
          to_numpy_rows(result.solutions, problem.objectives().size(),
                        [](const ArchivedSolution& each) { return std::span(each.objectives); }),
          result.non_finite, result.failure};
}

using VariableTuple = std::tuple<std::string, double, double, bool>;  ///< Name, bounds, and whether it is whole.
using ObjectiveTuple = std::pair<std::string, bool>;                  ///< Name, and whether it is maximised.

ProblemHandle handle_of_function(const std::vector<VariableTuple>& variables,
                                 const std::vector<ObjectiveTuple>& objectives, nb::object evaluate) {
  std::vector<Variable> own_variables;
  own_variables.reserve(variables.size());
  for (const auto& [name, lower, upper, is_integer] : variables)
    own_variables.push_back({name, lower, upper, is_integer});
  std::vector<Objective> own_objectives;
  own_objectives.reserve(objectives.size());
  for (const auto& [name, is_maximised] : objectives)
    own_objectives.push_back({name, "", is_maximised ? Sense::maximise : Sense::minimise});
  return {make_python_problem(std::move(own_variables), std::move(own_objectives), SharedObject(std::move(evaluate)))};
}

/// The bounds are those that an algorithm sees, so they leave out local search.
std::vector<VariableTuple> variables_of(const ProblemHandle& handle) {
  const SearchSpace space = search_space(*handle.problem);
  std::vector<VariableTuple> variables;
  for (std::size_t i = 0; i < space.size(); ++i) {
    const Variable& variable = handle.problem->variables()[i];
    variables.emplace_back(variable.name, space.lower[i], space.upper[i], variable.integer);
  }
  return variables;
}

std::vector<ObjectiveTuple> objectives_of(const ProblemHandle& handle) {
  std::vector<ObjectiveTuple> objectives;
  for (const Objective& objective : handle.problem->objectives())
    objectives.emplace_back(objective.name, objective.sense == Sense::maximise);
  return objectives;
}

}  // namespace

void bind_problem(nb::module_& module) {
  nb::class_<ProblemHandle>(module, "Problem")
      .def_static("load", load_handle, "study"_a, "registry"_a, "monitor"_a, WithoutGil())
      .def_static("restore", restore_handle, "state"_a, WithoutGil())
      .def_static("of_function", handle_of_function, "variables"_a, "objectives"_a, "evaluate"_a)
      .def("state", state_of)
      .def("type",
           [](const ProblemHandle& handle) {
             return handle.built ? handle.built->config["problem"]["type"].text : "python";
           })
      .def("variables", variables_of)
      .def("objectives", objectives_of)
      .def("evaluate", evaluate_handle, "x"_a, "threads"_a)
      .def("optimize", optimize_handle, "algorithm"_a, "evaluations"_a, "seed"_a, "archive_size"_a, "threads"_a,
           "registry"_a, "monitor"_a);
}

}  // namespace gridfront::detail::python
