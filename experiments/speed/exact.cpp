#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include "gridfront/experiments/process.hpp"
#include "gridfront/experiments/speed/suites.hpp"
#include "gridfront/experiments/speed/timings.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/linear/export.hpp"
#include "gridfront/framework/simd/target.hpp"

namespace gridfront {

void measure_exact(const std::string& config, const std::vector<std::string>& overrides) {
  const Source source(config, overrides, builtin_registry());
  const Case study = source.build(0);
  const BaselinePlan plan = baseline_or_default(study);
  const auto solver = find_solver(plan, source.registry());
  const ExactModel model = dynamic_cast<const Solvable&>(*study.problem).exact_model();
  const auto file = std::filesystem::temp_directory_path() / fmt::format("gridfront-speed-{}.lp", getpid());
  write_file(file, export_model(model.equations, study.problem->objectives()[0], model.objectives[0].numerator,
                                ModelFormat::lp));

  add_timing("glpsol", simd_targets().front(), 1, [&] {
    const ProcessResult result = run_process({"glpsol", "--primal", "--lp", file.string()});
    if (result.status != 0) throw std::runtime_error("glpsol failed: " + result.output);
  });
  for (const std::size_t threads : {1, 2}) {
    add_timing(fmt::format("front/{}", threads), simd_targets().front(), threads, [&] {
      if (!solve_baseline(*study.problem, *solver, plan.settings).succeeded())
        throw std::runtime_error("the baseline failed");
    });
  }
  const Timings timings = run_timings(3);
  std::filesystem::remove(file);

  const double glpsol = timings.seconds("glpsol");
  std::cout << fmt::format("{:<32}{:>10}{:>16}\n{:<32}{:>10.2f}\n", "", "seconds", "times glpsol",
                           "glpsol --primal, one solve", glpsol);
  for (const std::size_t threads : {1, 2}) {
    const double seconds = timings.seconds(fmt::format("front/{}", threads));
    std::cout << fmt::format("{:<32}{:>10.2f}{:>16.2f}\n",
                             fmt::format("{} points, threads: {}", plan.settings.points, threads), seconds,
                             seconds / glpsol);
  }
}

}  // namespace gridfront
