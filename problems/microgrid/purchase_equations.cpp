#include "gridfront/problems/microgrid/purchase_equations.hpp"

#include <algorithm>

#include "gridfront/framework/simd/math.hpp"

namespace gridfront::detail::problems::microgrid {

Var add_variable(LinearModel& model, const std::string& name, Range range, bool is_integer) {
  return is_integer ? model.integer(name, range.low, range.high) : model.variable(name, range.low, range.high);
}

PurchaseEquations::PurchaseEquations(const Site& site, LinearModel& model, bool keeps_integers)
    : site_(site), model_(model), keeps_integers_(keeps_integers) {
  // A store without capacity pays nothing for its power either, even if that has a minimum above 0.
  std::vector<Expression> is_present(site.parameters.size(), 1);
  const auto may_be_zero = [&](std::size_t i) { return site.parameters[i].range.low == 0; };
  for (const auto& [required, sizes] : site.presences) {
    if (std::ranges::none_of(required, may_be_zero) || std::ranges::all_of(sizes, may_be_zero)) continue;
    const Var present = add_variable(model, site.parameters[sizes.front()].part + "_present", {0, 1}, keeps_integers);
    for (const std::size_t i : sizes) is_present[i] = present;
  }
  for (const Parameter& parameter : site.parameters) {
    parameters_.push_back(parameter.role == Parameter::Role::size ? add_size(parameter, is_present[parameters_.size()])
                                                                  : parameter.range.low);
  }
  for (const Asset& asset : site.assets) asset_sizes_.push_back(add_asset_size(asset));
}

Expression PurchaseEquations::add_size(const Parameter& parameter, const Expression& is_present) {
  const std::string name = parameter.part + "_" + parameter.key;
  const auto [low, high] = parameter.range;
  const double step = parameter.step > 0 ? parameter.step : 1;
  const double most = parameter.step > 0 ? parameter.step_count() : high - low;
  const Var above_low =
      add_variable(model_, name, {0, most}, keeps_integers_ && (parameter.is_integer || parameter.step > 0));
  model_.name_upper_limit(above_low, parameter.name() + " passes its max",
                          parameter.step > 0 ? "steps" : parameter.unit);
  if (!is_present.terms.empty()) model_.require(name, above_low <= most * is_present);
  return low * is_present + step * above_low;
}

Expression PurchaseEquations::add_maximum(const std::string& name, const std::vector<Expression>& floors) {
  double highest = 0;
  for (const Expression& floor : floors) highest = std::max(highest, model_.range_of(floor).upper);
  const Var maximum = model_.variable(name, 0, highest);
  for (const Expression& floor : floors) model_.require(name, maximum >= floor);
  return maximum;
}

AssetSize<Expression> PurchaseEquations::add_asset_size(const Asset& asset) {
  AssetSize<Expression> size{0, asset.amount.in(parameters_)};
  if (const std::vector<Scaled>& ratings = asset.ratings_kw; !ratings.empty()) {
    if (std::ranges::all_of(ratings, [&](const Scaled& each) { return each.parameter == ratings.front().parameter; })) {
      size.kw = std::ranges::max(ratings, {}, &Scaled::factor).in(parameters_);
    } else {
      std::vector<Expression> floors(ratings.size());
      std::ranges::transform(ratings, floors.begin(), [&](const Scaled& each) { return each.in(parameters_); });
      size.kw = add_maximum(asset.name + "_kw", floors);
    }
  }
  if (asset.capital.fixed + asset.net_present.fixed == 0) return size;

  const bool is_certain = model_.range_of(size.kw + size.amount).lower > 0;
  size.built = add_variable(model_, asset.name + "_built", {is_certain ? 1.0 : 0.0, 1}, keeps_integers_);
  for (const Expression& part : {size.kw, size.amount}) {
    if (const double most = model_.range_of(part).upper; most > 0)
      model_.require(asset.name + "_built", part / most <= size.built);
  }
  return size;
}

Expression PurchaseEquations::asset_cost(const Asset& asset, const AssetSize<Expression>& size,
                                         const Usage<Expression>& year) {
  const auto years = static_cast<double>(site_.finance.project_years);
  const double final_discount = site_.finance.discount(years);
  // The present value of buying at a price of 1 whenever its calendar life ends. Use can only shorten that life.
  const Renewals renewals(site_.finance, asset.life_years);
  const double at_longest_life =
      1 + renewals.present_value - (asset.salvage ? 0 : renewals.unused_share * final_discount);
  Expression cost =
      size.at(asset.capital) + size.at(asset.net_present) + (at_longest_life - 1) * size.at(asset.replacement);
  if (asset.salvage) cost -= final_discount * size.at(*asset.salvage);

  const double price = wears_by_cycles(asset) ? asset.replacement.per_amount : asset.replacement.per_kw;
  if (!asset.wears_with_use() || price == 0) return cost;
  const Expression& own_size = wears_by_cycles(asset) ? size.amount : size.kw;
  const Expression worn = worn_size(asset, year);
  const double rate = site_.finance.interest_rate;
  // The present value of 1 a year, paid continuously. The yearly annuity factor is a lower bound on it, and takes its
  // place where the closed form would lose digits.
  constexpr double min_rate_for_closed_form = 1e-4;
  const double continuous_annuity =
      rate > min_rate_for_closed_form ? (1 - final_discount) / portable_log(1 + rate) : site_.finance.annuity_factor();
  const Expression extra =
      add_maximum(asset.name + "_bought_for_wear",
                  {(1 - final_discount - at_longest_life) * own_size + years * final_discount * worn,
                   ((1 - final_discount) / 2 - at_longest_life) * own_size + continuous_annuity * worn});
  return cost + price * extra;
}

Expression PurchaseEquations::equipment_cost(const Usage<Expression>& year) {
  Expression cost;
  for (std::size_t i = 0; i < site_.assets.size(); ++i) cost += asset_cost(site_.assets[i], asset_sizes_[i], year);
  return cost;
}

}  // namespace gridfront::detail::problems::microgrid
