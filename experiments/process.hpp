// Runs an external program, such as gnuplot, and captures its output.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gridfront::detail::experiments {

struct ProcessResult {
  static constexpr int not_started = -1;

  int status = not_started;  ///< The exit status, or 128 plus the number of the signal that killed the program.
  std::string output;  ///< Standard output and standard error together, or the reason why the program did not start.
};

/// Runs the program `arguments[0]`, searched for on the PATH, and waits for it to exit. A `folder` that is not empty
/// becomes the working directory. No shell is involved, so the arguments need no quoting.
[[nodiscard]] ProcessResult run_process(const std::vector<std::string>& arguments,
                                        const std::filesystem::path& folder = {});

}  // namespace gridfront::detail::experiments
