#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gridfront/problems/expansion/microgrid.hpp"

namespace gridfront::detail::problems::expansion {

/// What is worked out once for a course, as it is the same for all candidates.
struct GridSignals {
  struct Hour {
    double price_rank = 0;      ///< Among the twelve hours around it.
    double cheapest_ahead = 0;  ///< Of the next 24 hours, when what is sold now would be bought back.
    double need_next_kw = 0;    ///< What an outage in the next hour would shed without batteries.
    double need_soon_kw = 0;    ///< The most of that in the next six.
  };

  /// Something that is dispatched by its cost.
  struct Offer {
    enum class Kind : std::uint8_t { exports, source, imports, generator };
    Kind kind = Kind::source;
    std::uint16_t index = 0;
  };

  std::vector<Hour> hours;
  double price_spread = 0;    ///< The import price's standard deviation.
  std::vector<Offer> offers;  ///< For each hour in turn, all of them from the cheapest.

  /// For each generator and hour: the most from which it can still ramp down to what later hours can take.
  std::vector<std::vector<double>> ceilings_kw;

  GridSignals(const Microgrid& microgrid, const GridCourse& course);

  /// From what an outage in each hour sheds without batteries.
  void learn_needs(std::span<const double> shed_kw);

  [[nodiscard]] std::span<const Offer> merit_order(std::size_t step) const {
    const std::size_t count = offers.size() / hours.size();
    return std::span(offers).subspan(step * count, count);
  }
};

}  // namespace gridfront::detail::problems::expansion
