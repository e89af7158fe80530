#pragma once

#include <string>
#include <vector>

// Each prints ratios from one run, for a configuration with its "KEY=VALUE" overrides.

namespace gridfront {

/// The kernel against the plain checker, and whole runs on one thread against two.
void measure_search(const std::string& config, std::vector<std::string> overrides);

/// A whole exact front against one solve of the exported model by glpsol.
void measure_exact(const std::string& config, const std::vector<std::string>& overrides);

/// The program's time and memory for a study against one with ten times the runs, by seeds and by years of data.
void measure_study(const std::string& config, const std::vector<std::string>& overrides);

/// Its time and memory to read a load of one year at 5-minute steps against ten: alone, and with the plant built round
/// it.
void measure_data(const std::string& config, const std::vector<std::string>& overrides);

}  // namespace gridfront
