// Computes the values of a time series (a load, price or weather input) from its configuration: reads or generates it,
// aligns it with the horizon, and applies a scenario's random draws. Problems use it through SeriesReader.

#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/series/alignment.hpp"

namespace gridfront::detail::problems {

/// Calls `visit` with `series` and, if that is a sum of series, with each term.
void for_each_part(const Config& series, const std::function<void(const Config&)>& visit);

/// One realisation of the uncertain inputs, which defines a scenario. The maps are keyed by the configuration of a
/// series, and a series that is absent from them keeps its nominal values.
struct ScenarioDraw {
  std::optional<int> year = {};  ///< The year to take from files that span several.
  /// For a series with a distribution or a forecast error: one uniform draw in (0, 1) for each hour.
  std::map<const Config*, std::span<const double>> uniforms = {};
  /// For a series with `branches`: the scale of the branch that this scenario takes.
  std::map<const Config*, double> factors = {};
};

/// Makes the values of a problem's series on one horizon, and caches the files that it has read and aligned.
class SeriesMaker {
 public:
  /// `problem` must have the keys of horizon_options(). The series `load` sets the horizon.
  SeriesMaker(const Config& problem, const Config& load, Inputs& inputs);

  [[nodiscard]] const Horizon& horizon() const { return site_.horizon; }
  [[nodiscard]] const SiteTime& site() const { return site_; }
  [[nodiscard]] std::uint64_t seed() const { return problem_["data_seed"].count(); }

  [[nodiscard]] bool has_scenarios() const { return problem_.has("scenarios"); }

  /// Returns one value for each step of the horizon. The first call for a series and year fills the cache; after that,
  /// several threads may call it at once for that series and year.
  [[nodiscard]] std::vector<double> make(const Config& series, Quantity quantity, const ScenarioDraw& draw = {});
  /// Returns a file or a list of values aligned with the horizon, but still at its own step length.
  [[nodiscard]] const RegularSeries& rows_of(const Config& series, Quantity quantity, std::optional<int> year = {});
  /// Returns a file or a list of values as it was read, before it is cut to a year or aligned.
  [[nodiscard]] const SourceSeries& whole_source_of(const Config& series, Quantity quantity);
  /// Returns, for each value of rows_of(), the index of the value of whole_source_of() that it was taken from. This
  /// leads back to the row's own time and line in the file.
  [[nodiscard]] std::vector<std::size_t> origins_of(const Config& series, Quantity quantity, std::optional<int> year);
  /// Whether `series` is a file, already read, that spans several years and has no `year`, `from` or `to`. Each
  /// scenario can then take a different year from it.
  [[nodiscard]] bool has_several_years(const Config& series) const;

 private:
  RegularSeries cut_and_align(SourceSeries source, const Config& series, Quantity quantity, std::optional<int> year,
                              Inputs& inputs) const;
  /// For a series with the key `outlook`: the day's hourly forecast, made from the history in its file.
  const RegularSeries& forecast_of(const Config& series, Quantity quantity);
  const SourceSeries& source_of(const Config& series, const SourceSettings& settings);

  const Config& problem_;
  Inputs& inputs_;
  /// The first term of the load that is a file or a list, and so sets the horizon's length. Null if there is none.
  const Config* first_load_ = nullptr;
  std::optional<int> first_year_;  ///< The first of the scenarios' `years`, used when no year is asked for.
  SiteTime site_;
  std::map<const Config*, SourceSeries> sources_;
  std::map<std::pair<const Config*, std::optional<int>>, RegularSeries> aligned_;
};

}  // namespace gridfront::detail::problems
