// An optional capability of a problem (see capabilities.hpp): giving a solution's power flows over time, from which the
// report draws its figures of operation.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace gridfront {

/// How one solution meets its load over time. Every series that is not empty has one finite value for each time step.
struct PowerBalance {
  /// Chooses a flow's colour. Each piece of plant gets a colour of its own, and each of the other roles has a fixed
  /// colour.
  enum class Role {
    plant,      ///< A source, a store or a generator.
    exchange,   ///< Imports and exports.
    curtailed,  ///< Surplus that is not used.
    unserved    ///< Load that is not met.
  };

  /// One named time series in a figure.
  struct Part {
    std::string name;
    std::vector<double> values;
    Role role = Role::plant;
  };

  std::vector<double> load_kw;
  double step_hours = 1;
  /// The local time at which each step begins, as "2025-01-31 13:00". If empty, the first begins on 1 January. The
  /// times must increase, except where the clocks go back.
  std::vector<std::string> times = {};
  std::vector<Part> flows_kw = {};            ///< Positive where they supply the load. Together they equal the load.
  std::vector<Part> states_of_charge = {};    ///< From 0 to 1, at the end of each step. Named like the store's flow.
  std::vector<Part> reference_loads_kw = {};  ///< Drawn beside the load, such as the load without demand response.
  std::vector<double> price = {};             ///< Per kWh.
  std::vector<double> export_price = {};      ///< If exports have a price of their own. `price` is then for imports.
  std::string load_name = "load";
  std::string carrier = {};  ///< Such as "heat". It tells a problem's balances apart, if there are several.
  std::string remark = {};   ///< A sentence to print above the figures, such as which scenario they show.
};

/// The capability of a problem to have a solution's operation drawn in the report.
class HasPowerBalance {
 public:
  virtual ~HasPowerBalance() = default;

  /// The operation of the solution with these decision variables, as one balance for each energy carrier, such as
  /// electricity or heat.
  [[nodiscard]] virtual std::vector<PowerBalance> power_balances(std::span<const double> variables) const = 0;
};

}  // namespace gridfront
