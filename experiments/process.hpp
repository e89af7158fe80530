#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gridfront::detail::experiments {

struct ProcessResult {
  static constexpr int not_started = -1;

  int status = not_started;  ///< Its exit status, or 128 plus the signal that ended it.
  std::string output;        ///< Both of its streams; or why it did not start.
};

/// Runs a program from the PATH to its end, in `folder` if one is given. No shell sees the words.
[[nodiscard]] ProcessResult run_process(const std::vector<std::string>& words,
                                        const std::filesystem::path& folder = {});

}  // namespace gridfront::detail::experiments
