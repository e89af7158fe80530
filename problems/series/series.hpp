#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/record.hpp"

namespace gridfront {

/// Declares a key that takes a series: a number, values, a daily pattern, a distribution or a file's column.
[[nodiscard]] Option series_option(std::string name, std::string help);

/// The keys, beside a problem's load, that shape its horizon and seed its synthetic series.
[[nodiscard]] std::vector<Option> horizon_options();

/// Turns series of every form into one value for each step of one horizon.
class SeriesReader {
 public:
  /// `problem` has the keys of horizon_options(), and `load` sets the horizon.
  SeriesReader(const Config& problem, const Config& load, Inputs& inputs);

  [[nodiscard]] const Horizon& horizon() const { return horizon_; }
  [[nodiscard]] Inputs& inputs() const { return inputs_; }

  [[nodiscard]] std::vector<double> read(const Config& series, Sign sign) const;

 private:
  Horizon make_horizon(const Config& problem, const Config& load);
  [[nodiscard]] std::vector<double> from_record(const Config& series, Sign sign) const;
  [[nodiscard]] std::vector<double> from_hours(const Config& series, Sign sign) const;
  [[nodiscard]] Minute start_by_time(const Config& series, const Record& record) const;

  Inputs& inputs_;
  std::uint64_t data_seed_;
  Horizon horizon_;
  bool load_is_dated_ = false;  ///< By its stamps, or by the key `start`.
  std::optional<Minute> load_utc_offset_;
};

}  // namespace gridfront
