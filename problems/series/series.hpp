#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/measure/units.hpp"

namespace gridfront::detail::problems {

class SeriesMaker;

/// Declares a key that takes a series: a number, values, a daily pattern, a distribution, a file's column or a sum.
[[nodiscard]] Option series_option(std::string name, std::string help);

/// Turns series of every form into one value for each step of one horizon.
class SeriesReader {
 public:
  struct Entry {
    const Config* series = nullptr;
    Quantity quantity = Quantity::load;
    std::vector<double> values;
  };

  /// `problem` has the keys of horizon_options(), and `load` sets the horizon. They must outlive it.
  SeriesReader(const Config& problem, const Config& load, Inputs& inputs);
  /// One that gives these values instead, as a scenario has them.
  [[nodiscard]] SeriesReader with(Horizon horizon, std::vector<Entry> entries) const;

  [[nodiscard]] const Horizon& horizon() const { return horizon_; }
  [[nodiscard]] Inputs& inputs() const { return inputs_; }

  [[nodiscard]] std::vector<double> read(const Config& series, Quantity quantity);
  /// The mean of `curve` over each step. Rows that are finer than a step go through it one by one, since a mean wind
  /// speed does not give the mean power.
  [[nodiscard]] std::vector<double> read_through(const Config& series, Quantity quantity,
                                                 const std::function<double(double)>& curve);

  /// All that has been read so far.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// A line on the horizon, and one on each of them.
  [[nodiscard]] std::vector<std::string> summary() const;
  /// Only for use within Inputs::freeze(), as there is none while inputs are replayed.
  [[nodiscard]] SeriesMaker& maker() const { return *maker_; }

 private:
  explicit SeriesReader(Inputs& inputs) : inputs_(inputs) {}

  Inputs& inputs_;
  std::shared_ptr<SeriesMaker> maker_;
  Horizon horizon_;
  std::vector<Entry> entries_;
  bool is_scenario_ = false;
};

/// Its key within its problem: "renewables.solar.irradiance".
[[nodiscard]] std::string short_path(const Config& series);

}  // namespace gridfront::detail::problems
