#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include "gridfront/experiments/process.hpp"
#include "gridfront/experiments/speed/suites.hpp"
#include "gridfront/experiments/speed/timings.hpp"
#include "gridfront/framework/simd/target.hpp"

namespace gridfront {

void measure_study(const std::string& config, const std::vector<std::string>& overrides) {
  namespace fs = std::filesystem;
  const fs::path program = fs::read_symlink("/proc/self/exe").parent_path() / "gridfront";
  const fs::path folder = fs::temp_directory_path() / fmt::format("gridfront-speed-{}", getpid());
  const auto by_cases = [](int count) {
    return fmt::format("sweep={{problem.data_seed: {{from: 1, to: {}, step: 1}}}}", count);
  };
  const std::vector<std::pair<std::string, std::vector<std::string>>> studies = {
      {"40 seeds", {"seeds=40"}},
      {"400 seeds", {"seeds=400"}},
      {"40 cases", {"seeds=1", by_cases(40)}},
      {"400 cases", {"seeds=1", by_cases(400)}}};

  std::map<std::string, double> peaks_mb;
  for (const auto& study : studies) {
    add_timing(study.first, simd_targets().front(), 1, [&] {
      std::vector<std::string> words = {program.string(), "run",     config,       "--out",
                                        folder.string(),  "--quiet", "--no-report"};
      for (const std::vector<std::string>* settings : {&overrides, &study.second}) {
        for (const std::string& setting : *settings) words.insert(words.end(), {"--set", setting});
      }
      const ProcessResult result = run_process(words);
      fs::remove_all(folder);
      if (result.status != 0) throw std::runtime_error("the study failed: " + result.output);
      peaks_mb[study.first] = std::max(peaks_mb[study.first], static_cast<double>(result.peak_memory_kb) / 1000);
    });
  }
  const Timings timings = run_timings(1);

  std::cout << fmt::format("{:<12}{:>10}{:>8}{:>10}{:>8}\n", "", "seconds", "ratio", "peak MB", "ratio");
  for (std::size_t i = 0; i < studies.size(); ++i) {
    const std::string& name = studies[i].first;
    const std::string& smaller = studies[i - i % 2].first;
    std::cout << fmt::format("{:<12}{:>10.1f}{:>8.2f}{:>10.1f}{:>8.2f}\n", name, timings.seconds(name),
                             timings.seconds(name) / timings.seconds(smaller), peaks_mb[name],
                             peaks_mb[name] / peaks_mb[smaller]);
  }
}

}  // namespace gridfront
