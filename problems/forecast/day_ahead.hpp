#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gridfront/problems/forecast/perceptron.hpp"

namespace gridfront::detail::problems {

/// Whether the next day's mean is expected to lie above the last one's.
enum class Trend { rising, falling, unknown };

/// Forecasts a day's 24 hours from those of the day before, with one network for rising days and one for falling.
class DayAheadForecast {
 public:
  /// The fewest pairs of whole days that it needs.
  static constexpr std::size_t least_days = 60;

  /// Root mean square errors on the days that it did not learn from.
  struct Errors {
    double with_outlook = 0;  ///< If each day's trend is known.
    double without_outlook = 0;
    double persistence = 0;  ///< The day before, hour by hour.
    double mean = 0;         ///< That of the days learnt from.
  };

  /// `hours` are whole days, and a day with a NaN is passed over. All that it knows comes from the first three
  /// quarters. Throws InputError if there are too few days of either kind.
  DayAheadForecast(std::span<const double> hours, std::uint64_t seed);

  [[nodiscard]] std::vector<double> after(std::span<const double> day, Trend trend) const;

  [[nodiscard]] const Errors& errors() const { return errors_; }
  [[nodiscard]] std::size_t days_learnt() const { return days_learnt_; }
  [[nodiscard]] std::size_t days_tested() const { return days_tested_; }

 private:
  [[nodiscard]] std::vector<double> standardised(std::span<const double> day) const;
  void test_on(std::span<const Perceptron::Example> pairs);

  std::vector<Perceptron> networks_;  ///< By trend.
  double rising_share_ = 0;
  double mean_ = 0;
  double deviation_ = 0;
  double least_ = 0;
  double most_ = 0;
  std::size_t days_learnt_ = 0;
  std::size_t days_tested_ = 0;
  Errors errors_;
};

}  // namespace gridfront::detail::problems
