// A thin layer over Google Benchmark for the speed benchmark: register jobs with add_timing(), then call run_timings().
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace gridfront::detail::experiments::speed {

struct Timings {
  std::map<std::string, std::vector<double>> repetitions_s;  ///< By job name, the time of each repetition.

  /// Returns the job's median wall-clock time.
  [[nodiscard]] double seconds(const std::string& name) const;
};

/// Registers a job that runs `work` with the instruction set `simd` on the given number of threads.
void add_timing(const std::string& name, const std::string& simd, std::size_t threads, std::function<void()> work);

/// Times all registered jobs. Their repetitions are interleaved at random, so that a period of load on the machine
/// affects both sides of a ratio.
[[nodiscard]] Timings run_timings(int repetitions);

}  // namespace gridfront::detail::experiments::speed
