#include "gridfront/problems/microgrid/load_matching.hpp"

#include <cmath>
#include <functional>

namespace gridfront::detail::problems::microgrid {
namespace {

/// A variance below this share of the mean square is rounding error: the series is constant and has no correlation.
constexpr double min_relative_variance = 1e-12;

/// Means over the steps and the scenarios.
struct LoadMoments {
  double load = 0;
  double source = 0;
  double load_square = 0;
  double source_square = 0;
  double product = 0;
  double absolute_difference = 0;

  void add(double weight, double load_kw, double source_kw) {
    load += weight * load_kw;
    source += weight * source_kw;
    load_square += weight * load_kw * load_kw;
    source_square += weight * source_kw * source_kw;
    product += weight * load_kw * source_kw;
    absolute_difference += weight * std::abs(load_kw - source_kw);
  }

  [[nodiscard]] double correlation() const {
    const double load_variance = load_square - load * load;
    const double source_variance = source_square - source * source;
    const bool both_vary =
        load_variance > min_relative_variance * load_square && source_variance > min_relative_variance * source_square;
    return both_vary ? (product - load * source) / std::sqrt(load_variance * source_variance)
                     : std::numeric_limits<double>::quiet_NaN();
  }
};

}  // namespace

std::vector<Design::Entry> load_matching(const Site& site, const Sizing& sizing, const std::string& part) {
  LoadMoments means;
  double peak_kw = 0;
  for (const SiteScenario& scenario : site.scenarios) {
    const std::vector<double> load_kw = site.load_kw(scenario, sizing);
    std::vector<double> source_kw(load_kw.size());
    for (std::size_t source = 0; source < site.sources.size(); ++source)
      std::ranges::transform(source_kw, site.output_kw(scenario, sizing, source), source_kw.begin(), std::plus());
    for (std::size_t step = 0; step < load_kw.size(); ++step)
      means.add(scenario.probability / static_cast<double>(load_kw.size()), load_kw[step], source_kw[step]);
    peak_kw = std::max(peak_kw, std::ranges::max(load_kw));
  }
  return {{part, "peak", peak_kw, "kW"},
          {part, "load factor", means.load / peak_kw},
          {part, "correlation with generation", means.correlation()},
          {part, "mismatch", means.absolute_difference / means.load}};
}

}  // namespace gridfront::detail::problems::microgrid
