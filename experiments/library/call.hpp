// What the public functions of gridfront.hpp share.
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

/// What a Results object holds.
struct ResultsState {
  std::filesystem::path folder;
  Registry registry;
  Results::Status status = Results::Status::finished;
  std::optional<std::string> summary = {};  ///< If it is missing, it is worked out from the folder when it is needed.
  std::vector<std::string> errors = {};
  std::size_t threads = 0;
};

/// The threads that an option `threads` asks for, where 0 means every core. Throws InputError if they are too many.
[[nodiscard]] std::size_t thread_count(std::size_t option);

/// Runs the body of a public function on the threads that the options ask for. It turns the file system's exceptions
/// into WriteErrors, and throws again whatever a callback has thrown.
[[nodiscard]] Results run_call(const StudyOptions& options, const std::function<ResultsState(Listener&)>& body);

/// The work that a folder still lacks, as in "3 of 20 runs". Empty if it lacks nothing.
[[nodiscard]] std::string work_left(const ResultStore& store);

/// Writes the tables and the report of a study whose work is done.
[[nodiscard]] ResultsState finish_study(const ResultStore& store, const Registry& registry, const StudyOptions& options,
                                        Listener& listener);

}  // namespace gridfront::detail::experiments
