// The part of a microgrid's exact model that holds for all scenarios: the sizes, and a lower bound on what the
// equipment costs over the project.
#pragma once

#include <vector>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/problems/microgrid/economics.hpp"

namespace gridfront::detail::problems::microgrid {

/// Adds a variable that is an integer if `is_integer`, and otherwise continuous.
Var add_variable(LinearModel& model, const std::string& name, Range range, bool is_integer);

class PurchaseEquations {
 public:
  /// Adds the sizes to the model. Without `keeps_integers`, whole units and the choice to build at all are relaxed.
  PurchaseEquations(const Site& site, LinearModel& model, bool keeps_integers);

  /// A value for each of Site::parameters. Those that are not sizes are constants.
  [[nodiscard]] const std::vector<Expression>& parameters() const { return parameters_; }
  [[nodiscard]] const std::vector<AssetSize<Expression>>& asset_sizes() const { return asset_sizes_; }

  /// At most the present value of all purchases less their salvage, for equipment with this yearly usage.
  [[nodiscard]] Expression equipment_cost(const Usage<Expression>& year);

 private:
  [[nodiscard]] Expression add_size(const Parameter& parameter, const Expression& is_present);
  [[nodiscard]] AssetSize<Expression> add_asset_size(const Asset& asset);
  [[nodiscard]] Expression asset_cost(const Asset& asset, const AssetSize<Expression>& size,
                                      const Usage<Expression>& year);
  /// A new variable that is at least each of `floors`.
  [[nodiscard]] Expression add_maximum(const std::string& name, const std::vector<Expression>& floors);

  const Site& site_;
  LinearModel& model_;
  bool keeps_integers_;
  std::vector<Expression> parameters_;
  std::vector<AssetSize<Expression>> asset_sizes_;
};

}  // namespace gridfront::detail::problems::microgrid
