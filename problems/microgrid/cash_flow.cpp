#include "gridfront/problems/microgrid/cash_flow.hpp"

#include <cmath>

namespace gridfront::detail::problems::microgrid {

std::vector<double> cash_flow(const Site& site, const Sizing& sizing, const Usage<double>& year) {
  constexpr double tolerance_years = 1e-9;  // A replacement at the very end of a year belongs to that year.
  const std::vector<AssetSize<double>> sizes = Economics(site).sizes_of(sizing);
  double yearly_cost = 0;
  for_each_yearly_cost<double>(site, sizes, year,
                               [&](std::string_view, std::string_view, double cost) { yearly_cost += cost; });
  std::vector<double> flows(site.finance.project_years + 1, 0 - yearly_cost);
  flows.front() = 0;

  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const Asset& asset = site.assets[i];
    const double life = life_years(asset, sizes[i], year);
    const Renewals renewals(site.finance, life);
    const double replacement = sizes[i].at(asset.replacement);
    const auto bought_by = [&](std::size_t time) {
      return std::min(renewals.count, std::floor((static_cast<double>(time) + tolerance_years) / life));
    };
    flows.front() -= sizes[i].at(asset.capital) + sizes[i].at(asset.net_present);
    for (std::size_t time = 1; time < flows.size(); ++time)
      flows[time] -= replacement * (bought_by(time) - bought_by(time - 1));
    flows.back() += asset.salvage ? sizes[i].at(*asset.salvage) : replacement * renewals.unused_share;
  }
  return flows;
}

std::optional<double> payback_years(std::span<const double> flows) {
  double sum = flows.front();
  for (std::size_t year = 1; sum < 0 && year < flows.size(); ++year) {
    if (sum + flows[year] >= 0) return static_cast<double>(year - 1) - sum / flows[year];
    sum += flows[year];
  }
  return std::nullopt;
}

std::optional<double> internal_rate_of_return(std::span<const double> flows) {
  // The bisection is on the discount factor 1 / (1 + rate), which covers every rate above -90 %.
  constexpr double max_discount_factor = 10;
  constexpr int bisections = 64;
  const auto present_value = [&](double factor) {
    double sum = 0;
    for (std::size_t year = flows.size(); year-- > 0;) sum = sum * factor + flows[year];
    return sum;
  };
  if (flows.front() >= 0) return std::nullopt;
  // Replacements can give several such rates. If the flows add up to a gain, the one sought is positive.
  double low = present_value(1) >= 0 ? 0 : 1;
  double high = low == 0 ? 1 : max_discount_factor;
  if (present_value(high) < 0) return std::nullopt;
  for (int round = 0; round < bisections; ++round) {
    const double middle = (low + high) / 2;
    (present_value(middle) < 0 ? low : high) = middle;
  }
  return 1 / high - 1;
}

}  // namespace gridfront::detail::problems::microgrid
