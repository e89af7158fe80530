#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace gridfront::detail {

struct SimdTarget {
  std::string name;
  std::size_t lanes = 1;
};

/// The instruction sets that both this build and this processor have, widest first.
[[nodiscard]] std::vector<std::string> simd_targets();

/// The one that kernels run on now: the widest, unless another was chosen.
[[nodiscard]] SimdTarget active_simd_target();

/// Chooses one of simd_targets() for the whole process, while no kernel runs. Results do not depend on it.
void use_simd_target(const std::string& name);

}  // namespace gridfront::detail
