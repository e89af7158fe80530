#pragma once

#include <span>
#include <string_view>

namespace gridfront::detail::experiments::cli {

struct Example {
  std::string_view name;
  std::string_view text;
};

/// The example studies in configs/. The build embeds them in the program, so that `gridfront init` can write them
/// anywhere.
[[nodiscard]] std::span<const Example> shipped_examples();

}  // namespace gridfront::detail::experiments::cli
