// What the public functions of gridfront.hpp, such as run_study(), make_report() and merge_results(), share: the frame
// around each call, and the last step of a study. A run is one algorithm with one seed, and a baseline is an exact
// solve.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/library/listener.hpp"
#include "gridfront/experiments/results/store.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

inline constexpr std::size_t max_threads = 1024;

/// The process's working directory, or an empty path if it has none.
[[nodiscard]] std::filesystem::path working_directory();

/// The failures that an opened folder records. They are read on first use, since that takes every run's record.
struct StoredErrors {
  std::once_flag read;
  std::vector<std::string> messages;
};

/// The data behind the public class Results, which is a handle to a result folder.
struct ResultsState {
  std::filesystem::path folder;  ///< As the caller gave it.
  Registry registry;             ///< For rebuilding the folder's problems.
  Results::Status status = Results::Status::finished;
  /// The text for the console. If it is absent, Results::summary() computes it from the folder.
  std::optional<std::string> summary = {};
  std::vector<std::string> errors = {};  ///< The error messages that the call sent, such as those of failed runs.
  std::size_t threads = 0;               ///< For the methods of Results. 0 means every core.
  std::shared_ptr<StoredErrors> stored_errors = {};  ///< Replaces `errors` for a folder that open_results() opened.
  /// False if the call was stopped before it stored its study, so that the folder may hold another one.
  bool holds_study = true;
  std::filesystem::path start_directory = working_directory();  ///< Where a relative `folder` starts.
};

/// Returns the number of threads for a value of the option `threads`, where 0 means every core. Throws InputError above
/// `max_threads`.
[[nodiscard]] std::size_t thread_count(std::size_t option);

/// Runs the `body` of a public function on the threads that the options ask for, and gives it a Listener for the
/// options' callbacks. If a callback has thrown, rethrows that
/// exception once `body` has returned.
[[nodiscard]] Results run_call(const StudyOptions& options, const std::function<ResultsState(Listener&)>& body);

/// Returns body(). A filesystem_error becomes a WriteError if its path lies in or above the result folder. Any other
/// one may come from the user's own code, and passes unchanged.
[[nodiscard]] ResultsState with_write_errors(const std::filesystem::path& folder,
                                             const std::function<ResultsState()>& body);

/// Describes the work that a folder still lacks, as in "3 of 20 runs and 1 baseline". Empty if it lacks nothing. Work
/// that was tried and failed does not count as lacking.
[[nodiscard]] std::string work_left(const ResultStore& store);

/// Writes the tables of a study whose work is done, and the report if `options.report` is set. Sends the warnings to
/// `listener`, and returns the state with its summary.
[[nodiscard]] ResultsState finish_study(const ResultStore& store, const Registry& registry, const StudyOptions& options,
                                        Listener& listener);

}  // namespace gridfront::detail::experiments
