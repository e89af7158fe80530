#pragma once

#include <string>
#include <vector>

// Each prints ratios from one run, for a configuration with its "KEY=VALUE" overrides.

namespace gridfront::detail::experiments::speed {

/// With more that leave one case without a baseline. Each key is set first, as only one that is there can be removed.
[[nodiscard]] inline std::vector<std::string> as_one_case(std::vector<std::string> overrides) {
  for (const std::string key : {"baseline", "sweep", "cases"})
    overrides.insert(overrides.end(), {key + "={}", key + "=null"});
  return overrides;
}

/// NSGA-II against pagmo's, and against pymoo's if GRIDFRONT_PYMOO_PYTHON names a Python that has it.
void measure_peers(const std::string& config, const std::vector<std::string>& overrides);

/// The program's time and memory for a run against one with ten times the steps, the population or the scenarios.
void measure_sizes(const std::string& config, const std::vector<std::string>& overrides);

/// The kernel against the plain checker, and whole runs on one thread against two.
void measure_search(const std::string& config, std::vector<std::string> overrides);

/// One solve in one pass against one by GLPK, where the problem has both; and a whole exact front against one solve of
/// the exported model by glpsol.
void measure_exact(const std::string& config, const std::vector<std::string>& overrides);

/// The program's time and memory for a study against one with ten times the runs, by seeds and by years of data.
void measure_study(const std::string& config, const std::vector<std::string>& overrides);

/// Its time and memory to read a load of one year at 5-minute steps against ten: alone, and with the plant built round
/// it.
void measure_data(const std::string& config, const std::vector<std::string>& overrides);

}  // namespace gridfront::detail::experiments::speed
