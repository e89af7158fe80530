#include "gridfront/problems/microgrid/asset_keys.hpp"

#include <cmath>

namespace gridfront::detail::problems::microgrid {
namespace {

/// Beyond any real price in any currency, and small enough that no cost overflows.
constexpr double max_price = 1e15;
/// About a month. A shorter calendar life is more likely a mistake.
constexpr double min_life_years = 0.1;

double number_or_zero(const Config& keys, const std::string& key) {
  return keys.has(key) ? keys[key].number : 0;
}

/// Reads the keys <prefix>per_kw<suffix>, and so on.
Price read_price(const Config& cost, const std::string& prefix, const std::string& suffix) {
  const auto per = [&](const char* unit) { return number_or_zero(cost, prefix + "per_" + unit + suffix); };
  return {per("kw"), per("kwh") + per("kg")};
}

}  // namespace

Option cost_option(const PriceBasis& basis) {
  const auto money = [](std::string name, std::string help) {
    return Option::number(std::move(name), std::move(help)).between(0, max_price).or_default(0);
  };
  std::vector<Option> keys;
  for (const std::string& unit : {std::string(basis.per_kw ? "kw" : ""), basis.amount_unit}) {
    if (unit.empty()) continue;
    keys.push_back(money("per_" + unit, "The price for its size"));
    keys.push_back(money("upkeep_per_" + unit + "_year", "Operation and maintenance"));
  }
  if (basis.per_running_hour) keys.push_back(money("upkeep_per_kw_hour", "Per rated kW and running hour"));
  keys.insert(
      keys.end(),
      {money("fixed", "Added to the price if its size is above 0"),
       Option::number("life_years", "It is replaced after this at the latest").at_least(min_life_years).optional(),
       Option::number("replacement_share", "A replacement costs this share of the price").between(0, 1).or_default(1),
       Option::number("salvage_share", "Of the price, at the project's end; by default the unused share of its life")
           .between(0, 1)
           .optional(),
       Option::flag("net_present", "Whether the price is already the net present cost of all its purchases")
           .or_default("false")});
  return Option::section("cost", "Its prices and its life; free if left out", std::move(keys)).or_default("{}");
}

Option life_hours_option() {
  return Option::number("life_hours", "It is replaced after running this long").at_least(1).optional();
}

void add_asset(const Config& keys, Asset asset, Site& site) {
  const Config& cost = keys["cost"];
  Price price = read_price(cost, "", "");
  price.fixed = cost["fixed"].number;
  asset.upkeep_per_year = read_price(cost, "upkeep_", "_year");
  if (asset.wear != Asset::Wear::generator_hours) asset.upkeep_per_kw_hour = number_or_zero(cost, "upkeep_per_kw_hour");
  if (keys.has("life_hours")) asset.wear_limit = keys["life_hours"].number;

  if (cost["net_present"].flag()) {
    for (const char* key : {"life_years", "replacement_share", "salvage_share"}) {
      if (cost.states(key)) cost[key].must("be left out, as net_present includes all replacements and the salvage");
    }
    asset.net_present = price;
  } else {
    asset.capital = price;
    asset.replacement = price.times(cost["replacement_share"].number);
    if (cost.has("salvage_share")) asset.salvage = price.times(cost["salvage_share"].number);
  }
  if (cost.has("life_years")) {
    asset.life_years = cost["life_years"].number;
  } else if (!asset.wears_with_use()) {
    asset.life_years = static_cast<double>(site.finance.project_years);
  }
  site.assets.push_back(std::move(asset));
}

}  // namespace gridfront::detail::problems::microgrid
