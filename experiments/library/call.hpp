// What the public functions of gridfront.hpp, such as run_study(), make_report() and merge_results(), share: the frame
// around each call, and the last step of a study. A run is one algorithm with one seed, and a baseline is an exact
// solve.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/library/listener.hpp"
#include "gridfront/experiments/results/store.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

inline constexpr std::size_t max_threads = 1024;

/// The data behind the public class Results, which is a handle to a result folder.
struct ResultsState {
  std::filesystem::path folder;
  Registry registry;  ///< For rebuilding the folder's problems.
  Results::Status status = Results::Status::finished;
  /// The text for the console. If it is absent, Results::summary() computes it from the folder.
  std::optional<std::string> summary = {};
  std::vector<std::string> errors = {};  ///< The error messages that the call sent, such as those of failed runs.
  std::size_t threads = 0;               ///< For the methods of Results. 0 means every core.
};

/// Returns the number of threads for a value of the option `threads`, where 0 means every core. Throws InputError above
/// `max_threads`.
[[nodiscard]] std::size_t thread_count(std::size_t option);

/// Runs the `body` of a public function on the threads that the options ask for, and gives it a Listener for the
/// options' callbacks. Turns the file system's exceptions into WriteErrors. If a callback has thrown, rethrows that
/// exception once `body` has returned.
[[nodiscard]] Results run_call(const StudyOptions& options, const std::function<ResultsState(Listener&)>& body);

/// Describes the work that a folder still lacks, as in "3 of 20 runs and 1 baseline". Empty if it lacks nothing. Work
/// that was tried and failed does not count as lacking.
[[nodiscard]] std::string work_left(const ResultStore& store);

/// Writes the tables of a study whose work is done, and the report if `options.report` is set. Sends the warnings to
/// `listener`, and returns the state with its summary.
[[nodiscard]] ResultsState finish_study(const ResultStore& store, const Registry& registry, const StudyOptions& options,
                                        Listener& listener);

}  // namespace gridfront::detail::experiments
