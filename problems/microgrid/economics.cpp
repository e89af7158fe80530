#include "gridfront/problems/microgrid/economics.hpp"

#include <cmath>

namespace gridfront::detail::problems::microgrid {

std::span<const Objective> microgrid_objectives() {
  static const std::vector<Objective> known = {
      {"net_present_cost", "currency"},          {"lcoe", "currency per kWh"}, {"capital_cost", "currency"},
      {"operating_cost", "currency a year"},     {"co2", "kg a year"},         {"renewable_share", "", Sense::maximise},
      {"self_sufficiency", "", Sense::maximise}, {"unserved_share"},           {"unserved_energy", "kWh a year"}};
  return known;
}

AssetSize<double> size_of(const Asset& asset, const Sizing& sizing) {
  AssetSize<double> size{0, asset.amount.in(sizing)};
  for (const Scaled& rating_kw : asset.ratings_kw) size.kw = std::max(size.kw, rating_kw.in(sizing));
  size.built = size.kw > 0 || size.amount > 0 ? 1 : 0;
  return size;
}

double life_years(const Asset& asset, const AssetSize<double>& size, const Usage<double>& year) {
  const double worn = worn_size(asset, year);
  return worn > 0 ? std::min(asset.life_years, (wears_by_cycles(asset) ? size.amount : size.kw) / worn)
                  : asset.life_years;
}

Renewals::Renewals(const Finance& finance, double life_years) {
  constexpr double tolerance_years = 1e-9;  // So that rounding error buys no replacement at the project's very end.
  // The sum's closed form loses digits where a life's discount is near 1, so it is used only for long sums.
  constexpr double max_terms = 1000;
  const auto years = static_cast<double>(finance.project_years);
  count = std::max(0.0, std::ceil((years - tolerance_years) / life_years) - 1);
  unused_share = count + 1 - years / life_years;
  if (count == 0) return;

  const double ratio = finance.discount(life_years);
  if (count > max_terms) {
    present_value = ratio < 1 ? ratio * (1 - finance.discount(count * life_years)) / (1 - ratio) : count;
    return;
  }
  for (auto terms = static_cast<int>(count); terms > 0; --terms) present_value = ratio * (1 + present_value);
}

Economics::Economics(const Site& site)
    : site_(site),
      annuity_factor_(site.finance.annuity_factor()),
      final_discount_(site.finance.discount(static_cast<double>(site.finance.project_years))) {}

std::vector<AssetSize<double>> Economics::sizes_of(const Sizing& sizing) const {
  std::vector<AssetSize<double>> sizes;
  sizes.reserve(site_.assets.size());
  for (const Asset& asset : site_.assets) sizes.push_back(size_of(asset, sizing));
  return sizes;
}

EquipmentCost Economics::equipment_cost(const Asset& asset, const AssetSize<double>& size, double life_years) const {
  const Renewals renewals(site_.finance, life_years);
  const double replacement = size.at(asset.replacement);
  const double salvage = asset.salvage ? size.at(*asset.salvage) : replacement * renewals.unused_share;
  return {size.at(asset.capital), replacement * renewals.present_value, -salvage * final_discount_,
          size.at(asset.net_present)};
}

std::vector<double> Economics::objectives(const Sizing& sizing, const Usage<double>& year, double load_kwh) const {
  constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
  const std::vector<AssetSize<double>> sizes = sizes_of(sizing);
  double equipment = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i)
    equipment += equipment_cost(site_.assets[i], sizes[i], life_years(site_.assets[i], sizes[i], year)).total();

  std::vector<double> values = objectives_before_lcoe<double>(site_, sizes, year, equipment, load_kwh, annuity_factor_);
  const double served_kwh = load_kwh - year.unserved_kwh;
  values[lcoe] = served_kwh >= min_served_share * load_kwh ? values[lcoe] / served_kwh : undefined;
  if (site_.has_grid() && site_.scenarios.front().grid->co2_kg_per_kwh.empty()) values[co2] = undefined;
  return values;
}

}  // namespace gridfront::detail::problems::microgrid
