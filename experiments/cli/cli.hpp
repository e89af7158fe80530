// The gridfront command as a function, so that tests can run it with streams of their own.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace gridfront::detail::experiments::cli {

/// The process's exit status. `failed` means that a run, a check or a write failed. `interrupted` means that a signal
/// stopped the work, and that the progress is saved.
enum class ExitStatus { done = 0, failed = 1, bad_input = 2, interrupted = 130 };

/// Where the command prints: results go to `out`, and messages and progress to `err`.
struct Console {
  std::ostream& out;
  std::ostream& err;
  bool err_is_terminal = false;  ///< If so, progress is redrawn in place.
};

/// Runs the command. `words` are the command-line arguments, without the program's name.
[[nodiscard]] ExitStatus run_cli(const std::vector<std::string>& words, const Console& console) noexcept;

}  // namespace gridfront::detail::experiments::cli
