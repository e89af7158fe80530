#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace gridfront {

/// What one solution builds, what that costs, and how it performs.
struct Design {
  struct Entry {
    std::string part;  ///< "battery"; empty for the whole.
    std::string name;  ///< "capacity", "upkeep".
    double value = 0;
    std::string unit = {};
  };

  /// A figure of the problem's own.
  struct Sketch {
    struct Stroke {
      std::string label;
      bool is_line = true;
      std::vector<double> x = {};
      std::vector<double> y = {};
    };

    std::string name;  ///< For its files: plain, and unique.
    std::string caption;
    std::string x_label;
    std::string y_label;
    std::vector<Stroke> strokes = {};
  };

  std::string cost_label;         ///< What the costs add up to, as in "net present cost".
  std::vector<Entry> sizes = {};  ///< Those with the same unit are drawn together, so a part has each unit once.
  std::vector<Entry> costs = {};
  std::vector<Entry> facts = {};
  std::vector<Sketch> sketches = {};
  bool builds = true;  ///< False for a plan that only runs what is there.

  /// All three, with their names in tables.
  [[nodiscard]] std::array<std::pair<const char*, std::span<const Entry>>, 3> groups() const {
    return {{{"size", sizes}, {"cost", costs}, {"fact", facts}}};
  }
};

/// The capability of a problem to describe a solution as a design.
class Designed {
 public:
  virtual ~Designed() = default;
  [[nodiscard]] virtual Design design(std::span<const double> variables) const = 0;
  /// The variables for building nothing, if that is a choice at all. Gains are measured from it.
  [[nodiscard]] virtual std::optional<std::vector<double>> build_nothing() const { return std::nullopt; }
};

}  // namespace gridfront
