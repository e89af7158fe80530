// Speed as ratios from one run: gridfront_speed CONFIG [KEY=VALUE]... [--benchmark_...]

#include <iostream>
#include <map>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/experiments/study/statistics.hpp"
#include "gridfront/experiments/study/study.hpp"
#include "gridfront/framework/search/driver.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/simd/target.hpp"
#include "gridfront/problems/dispatch/checker.hpp"
#include "gridfront/problems/dispatch/dispatch.hpp"

namespace gridfront {
namespace {

/// Keeps every repetition's time, and prints nothing.
class Timings final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      seconds_[run.run_name.function_name].push_back(run.real_accumulated_time / static_cast<double>(run.iterations));
    }
  }

  /// NaN for one that a filter left out.
  [[nodiscard]] double seconds(const std::string& name) { return median(seconds_[name]); }

 private:
  std::map<std::string, std::vector<double>> seconds_;
};

/// The same years in each form: random policies, and the schedules that they lead to.
struct Workload {
  static constexpr std::size_t candidates = 64;

  std::vector<std::vector<double>> policies;
  std::vector<std::vector<double>> hourly_genes;
  std::vector<Schedule> schedules;

  explicit Workload(const Dispatch& dispatch) {
    const SearchSpace space = search_space(dispatch);
    RandomStream random({1});
    for (std::size_t i = 0; i < candidates; ++i) {
      sample_uniformly(space, random, policies.emplace_back(space.size()));
      Schedule& schedule = schedules.emplace_back();
      std::vector<double>& genes = hourly_genes.emplace_back();
      for (const StoreTrace& store : dispatch.kernel().operate(Encoding::policy, policies.back()).stores) {
        schedule.push_back(store.power_kw);
        genes.insert(genes.end(), store.power_kw.begin(), store.power_kw.end());
      }
    }
  }
};

void add(const std::string& name, const std::string& simd, std::size_t threads, std::function<void()> work) {
  benchmark::RegisterBenchmark(name.c_str(), [=, work = std::move(work)](benchmark::State& state) {
    use_simd_target(simd);
    with_threads(threads, [&] {
      while (state.KeepRunning()) work();
    });
  })->UseRealTime();
}

void add_kernels(const Kernel& kernel, const Workload& workload) {
  add("checker", simd_targets().front(), 1, [&] {
    for (const Schedule& schedule : workload.schedules)
      benchmark::DoNotOptimize(check_schedule(kernel.plant(), schedule));
  });
  const auto evaluation = [&](Encoding encoding, const std::vector<std::vector<double>>& genes) {
    return [&kernel, encoding, block = std::vector<Kernel::Genes>(genes.begin(), genes.end())] {
      benchmark::DoNotOptimize(kernel.evaluate(encoding, block));
    };
  };
  // Two jobs that share nothing show what a second thread can give on this machine at this time.
  for (const std::size_t threads : {1, 2}) {
    add(fmt::format("run/unrelated jobs/{}", threads), simd_targets().front(), threads,
        [job = evaluation(Encoding::policy, workload.policies)] {
          parallel_for(2, [&](std::size_t /*index*/) {
            for (int repeat = 0; repeat < 100; ++repeat) job();
          });
        });
  }
  for (const std::string& simd : simd_targets()) {
    add("kernel/schedule/" + simd, simd, 1, evaluation(Encoding::hourly, workload.hourly_genes));
    add("kernel/policy/" + simd, simd, 1, evaluation(Encoding::policy, workload.policies));
  }
}

void add_runs(const Study& study) {
  for (const Contender& contender : study.contenders) {
    for (const std::size_t threads : {1, 2}) {
      add(fmt::format("run/{}/{}", contender.name, threads), simd_targets().front(), threads, [&] {
        const auto algorithm = study.registry.make_algorithm(contender.options, search_space(*study.problem));
        benchmark::DoNotOptimize(run_search(*study.problem, *algorithm, {.evaluations = study.evaluations}));
      });
    }
  }
}

void print_ratios(const Study& study, std::size_t steps, Timings& timings) {
  const double to_ns = 1e9 / static_cast<double>(Workload::candidates * steps);
  const double checker = timings.seconds("checker");
  std::cout << fmt::format("{:<28}{:>12}{:>20}\n{:<28}{:>12.2f}\n", "One thread", "ns a step", "times the checker",
                           "checker", checker * to_ns);
  for (const std::string_view input : {"schedule", "policy"}) {
    for (const std::string& simd : simd_targets()) {
      const std::string name = fmt::format("kernel/{}/{}", input, simd);
      std::cout << fmt::format("{:<28}{:>12.2f}{:>20.2f}\n", name, timings.seconds(name) * to_ns,
                               checker / timings.seconds(name));
    }
  }
  std::cout << fmt::format("\n{:<28}{:>12}{:>12}{:>8}\n", fmt::format("One run of {}", study.evaluations),
                           "1 thread, s", "2 threads", "ratio");
  std::vector<std::string> names;
  names.reserve(study.contenders.size() + 1);
  for (const Contender& contender : study.contenders) names.push_back(contender.name);
  names.emplace_back("unrelated jobs");
  for (const std::string& name : names) {
    const double one = timings.seconds(fmt::format("run/{}/1", name));
    const double two = timings.seconds(fmt::format("run/{}/2", name));
    std::cout << fmt::format("{:<28}{:>12.3f}{:>12.3f}{:>8.2f}\n", name, one, two, one / two);
  }
}

void measure(const std::vector<std::string>& words) {
  if (words.empty()) throw InputError("usage: gridfront_speed CONFIG [KEY=VALUE]... [--benchmark_...]");
  const Registry registry = builtin_registry();
  const Study study = load_study(words.front(), {words.begin() + 1, words.end()}, registry);
  std::vector<std::string> as_policy(words.begin() + 1, words.end());
  as_policy.emplace_back("problem.encoding=policy");
  const Study policy_study = load_study(words.front(), as_policy, registry);
  const auto& dispatch = dynamic_cast<const Dispatch&>(*policy_study.problem);

  const Workload workload(dispatch);
  add_kernels(dispatch.kernel(), workload);
  add_runs(study);
  Timings timings;
  benchmark::RunSpecifiedBenchmarks(&timings);
  print_ratios(study, dispatch.schedule_steps(), timings);
}

}  // namespace
}  // namespace gridfront

int main(int argc, char** argv) {
  try {
    benchmark::Initialize(&argc, argv);
    gridfront::measure({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  }
}
