#pragma once

#include <span>
#include <string_view>

namespace gridfront::detail::experiments::cli {

struct Example {
  std::string_view name;
  std::string_view text;
};

/// The studies in configs/, which the build puts into the program.
[[nodiscard]] std::span<const Example> shipped_examples();

}  // namespace gridfront::detail::experiments::cli
