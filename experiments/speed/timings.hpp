#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace gridfront::detail::experiments::speed {

struct Timings {
  std::map<std::string, std::vector<double>> repetitions_s;

  /// The median.
  [[nodiscard]] double seconds(const std::string& name) const;
};

void add_timing(const std::string& name, const std::string& simd, std::size_t threads, std::function<void()> work);

/// Of all that were added. They are interleaved, so that a busy moment on the machine falls on both sides of a ratio.
[[nodiscard]] Timings run_timings(int repetitions);

}  // namespace gridfront::detail::experiments::speed
