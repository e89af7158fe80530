#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/table.hpp"

namespace gridfront {

/// What one solution builds, what that costs, and how it performs.
struct Design {
  /// One row of the table that `gridfront design` prints.
  struct Entry {
    std::string part;  ///< Such as "battery". Empty for the system as a whole.
    std::string name;  ///< Such as "capacity" or "upkeep".
    double value = 0;
    std::string unit = {};
  };

  /// An extra figure for the report, made of lines, points and bars.
  struct Plot {
    struct Series {
      /// Bars are centred on x, and reach from 0 up or down to y.
      enum class Style { line, points, bars };

      std::string label;
      Style style = Style::line;
      std::vector<double> x = {};
      std::vector<double> y = {};
    };

    /// The figure's files are named after it, so no two plots may share it. Unsafe characters are replaced, and the
    /// name of a built-in figure, such as "fronts", gains the suffix "+plot".
    std::string name;
    std::string caption;
    std::string x_label;
    std::string y_label;
    std::vector<Series> series = {};
  };

  /// A further table, such as the bill with a row for each month. Its first column names the rows.
  struct Listing {
    std::string name;  ///< Its `group` in the output of `gridfront design`, such as "bill". No two may share it.
    std::string caption;
    Table table;
  };

  std::string cost_label = "cost";  ///< What the cost items add up to, such as "net present cost".
  std::vector<Entry> sizes = {};    ///< In figures, sizes with the same unit share an axis.
  std::vector<Entry> costs = {};    ///< The cost items. Income is negative.
  std::vector<Entry> facts = {};    ///< Any other figures, such as the fuel used in a year.
  std::vector<Plot> plots = {};
  bool builds = true;  ///< False if the solution only operates existing equipment. The report then calls it a plan.
  /// Remarks for the user, such as "solar.rated_kw is at its max of 500 kW; a wider range may give a better design".
  std::vector<std::string> notes = {};
  std::vector<Listing> listings = {};
  /// How to operate it, such as the tuned controller in words. Each is one paragraph.
  std::vector<std::string> instructions = {};
};

/// The capability of a problem to describe a solution by its sizes and cost items.
class HasDesign {
 public:
  virtual ~HasDesign() = default;

  [[nodiscard]] virtual Design design(std::span<const double> variables) const = 0;

  /// The variables of the solution that builds nothing, if there is one. The report measures gains from it.
  [[nodiscard]] virtual std::optional<std::vector<double>> build_nothing() const { return std::nullopt; }
};

}  // namespace gridfront
