#include "gridfront/experiments/speed/timings.hpp"

#include <benchmark/benchmark.h>

#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/simd/target.hpp"

namespace gridfront::detail::experiments::speed {
namespace {

/// Keeps every repetition's time, and prints nothing.
class Recorder final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      timings.repetitions_s[run.run_name.function_name].push_back(run.real_accumulated_time /
                                                                  static_cast<double>(run.iterations));
    }
  }

  Timings timings;
};

}  // namespace

double Timings::seconds(const std::string& name) const {
  return median(repetitions_s.at(name));
}

void add_timing(const std::string& name, const std::string& simd, std::size_t threads, std::function<void()> work) {
  benchmark::RegisterBenchmark(name.c_str(), [=, work = std::move(work)](benchmark::State& state) {
    use_simd_target(simd);
    with_threads(threads, [&] {
      while (state.KeepRunning()) work();
    });
  })->UseRealTime();
}

Timings run_timings(int repetitions) {
  std::vector<std::string> flags = {"gridfront_speed", "--benchmark_repetitions=" + std::to_string(repetitions),
                                    "--benchmark_enable_random_interleaving=true", "--benchmark_min_time=0.2"};
  std::vector<char*> arguments;
  arguments.reserve(flags.size());
  for (std::string& flag : flags) arguments.push_back(flag.data());
  auto count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  Recorder recorder;
  benchmark::RunSpecifiedBenchmarks(&recorder);
  return recorder.timings;
}

}  // namespace gridfront::detail::experiments::speed
