#include "gridfront/experiments/speed/instructions.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>

namespace gridfront::detail::experiments::speed {

#ifdef __x86_64__

std::size_t count_instructions(const std::function<void()>& work) {
  static std::atomic<std::size_t> traps;
  traps = 0;
  const auto before = std::signal(SIGTRAP, [](int /*signal*/) { ++traps; });
  // Bit 8 of RFLAGS is the trap flag. The stack pointer first skips the red zone, where the compiler may keep values.
  asm volatile("sub $128, %%rsp; pushf; orq $0x100, (%%rsp); popf; add $128, %%rsp" ::: "memory", "cc");
  work();
  asm volatile("sub $128, %%rsp; pushf; andq $~0x100, (%%rsp); popf; add $128, %%rsp" ::: "memory", "cc");
  static_cast<void>(std::signal(SIGTRAP, before));
  return traps;
}

#else

std::size_t count_instructions(const std::function<void()>& /*work*/) {
  return 0;
}

#endif

void spin() {
  // Each multiplication depends on the previous one, so it takes the full latency of a 64-bit multiplication.
  constexpr std::size_t multiply_latency_cycles = 3;
  std::uint64_t product = 3;
  for (std::size_t cycle = 0; cycle < cycles_in_spin; cycle += multiply_latency_cycles) {
    product *= product;
    asm volatile("" : "+r"(product));
  }
}

}  // namespace gridfront::detail::experiments::speed
