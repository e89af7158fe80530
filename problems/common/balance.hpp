#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront {

/// How one solution meets its load. Every series has a value a step.
struct PowerBalance {
  /// Plant gets a colour of its own, and each of the others always the same.
  enum class Role { plant, link, spilt, missed };

  struct Part {
    std::string name;
    std::vector<double> values;
    Role role = Role::plant;
  };

  Horizon horizon;
  std::vector<double> load_kw;
  std::vector<double> price = {};           ///< Empty where there is none.
  std::vector<Part> flows_kw = {};          ///< Positive towards the load, to which they add up.
  std::vector<Part> states_of_charge = {};  ///< From 0 to 1, at each step's end.
  std::vector<Part> marks_kw = {};          ///< Other loads to compare it with.
  std::string load_name = "load";
  std::string carrier = {};               ///< "heat", where there are several.
  std::string remark = {};                ///< If it is one scenario of several: a sentence that says which.
  std::vector<double> export_price = {};  ///< Where `price` is only that of imports.
};

/// The capability of a problem to have a solution's operation drawn in the report.
class Balanced {
 public:
  virtual ~Balanced() = default;

  /// One for each carrier.
  [[nodiscard]] virtual std::vector<PowerBalance> balances(std::span<const double> variables) const = 0;
};

}  // namespace gridfront
