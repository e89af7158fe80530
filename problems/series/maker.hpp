#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/series/alignment.hpp"

namespace gridfront::detail::problems {

/// Calls `visit` with the series and, if it is a sum, with each of its parts.
void for_each_part(const Config& series, const std::function<void(const Config&)>& visit);

/// How one scenario differs from the series as they are given.
struct Variation {
  std::optional<int> year = {};                                   ///< For files of several years.
  std::map<const Config*, std::span<const double>> chances = {};  ///< See make_hours().
  std::map<const Config*, double> factors = {};
};

/// Makes a series' values for a site, from its file or its keys.
class SeriesMaker {
 public:
  /// `problem` has the keys of horizon_options(), and `load` sets the horizon.
  SeriesMaker(const Config& problem, const Config& load, Inputs& inputs);

  [[nodiscard]] const Horizon& horizon() const { return site_.horizon; }
  [[nodiscard]] std::uint64_t seed() const { return problem_["data_seed"].count(); }

  [[nodiscard]] bool has_scenarios() const { return problem_.has("scenarios"); }

  /// A value for each step. Threads may share it for a year that it has been called with before.
  [[nodiscard]] std::vector<double> make(const Config& series, Quantity quantity, const Variation& variation = {});
  /// A file's or a list's own rows.
  [[nodiscard]] const Strip& rows_of(const Config& series, Quantity quantity, std::optional<int> year = {});
  /// Whether it is a file that has been read, and from which each scenario takes another year.
  [[nodiscard]] bool has_several_years(const Config& series) const;

 private:
  const Strip& forecast_of(const Config& series, Quantity quantity);
  const Record& record_of(const Config& series, const RecordSetting& setting);

  const Config& problem_;
  Inputs& inputs_;
  const Config* first_load_ = nullptr;  ///< The load's first part that has a length of its own.
  std::optional<int> first_year_;
  Site site_;
  std::map<const Config*, Record> records_;
  std::map<std::pair<const Config*, std::optional<int>>, Strip> strips_;
};

}  // namespace gridfront::detail::problems
