#include <cstdint>
#include <cstdlib>

#include "gridfront/framework/search/threads.hpp"

#include "fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("GRIDFRONT_FUZZ_TARGET");
  static const auto target = gridfront::testing::fuzz_targets().at(name != nullptr ? name : "");
  gridfront::detail::with_threads(1, [&] { target({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
