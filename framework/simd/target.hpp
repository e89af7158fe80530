// Selects the SIMD instruction set, such as AVX2, that the simulation kernels run on. The Highway library calls an
// instruction set a target. The kernels are compiled for several, and one is picked at run time.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace gridfront::detail {

struct SimdTarget {
  std::string name;
  std::size_t lanes = 1;  ///< The number of doubles in a vector.
};

/// The names of the targets that both this build and this processor support, widest first.
[[nodiscard]] std::vector<std::string> simd_targets();

/// The target in use: the widest, unless use_simd_target() has chosen another.
[[nodiscard]] SimdTarget active_simd_target();

/// Chooses one of simd_targets() for the whole process, or throws InputError for any other name. No kernel may be
/// running during the call. The choice affects speed but never results.
void use_simd_target(const std::string& name);

}  // namespace gridfront::detail
