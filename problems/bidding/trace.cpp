#include "gridfront/problems/bidding/trace.hpp"

#include <algorithm>
#include <array>

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems::bidding {

std::vector<double> surplus_kw(const Bidder& bidder, const BidOperation& operation, std::size_t scenario) {
  std::vector<double> rest_kw = bidder.renewable_kw[scenario];
  std::ranges::transform(rest_kw, operation.bid_kw, rest_kw.begin(), std::minus());
  for (const std::vector<double>& power_kw : operation.scenarios[scenario].power_kw)
    std::ranges::transform(rest_kw, power_kw, rest_kw.begin(), std::minus());
  return rest_kw;
}

Table bid_trace(const Market& market, std::size_t scenario, std::span<const BidOperation> operations) {
  const MarketScenario& data = market.scenarios[scenario];
  Table table = step_columns(market.horizon);
  table.insert(table.end(), {{"price", data.price},
                             {"spinning_price", data.spinning_price},
                             {"non_spinning_price", data.non_spinning_price}});
  for (const Renewable& source : data.sources) table.push_back({source.name + "_output_kw", source.power_kw});
  for (std::size_t b = 0; b < operations.size(); ++b) {
    const Bidder& bidder = market.bidders[b];
    const BidOperation& operation = operations[b];
    const std::string prefix = operations.size() > 1 ? bidder.name + "_" : "";
    table.insert(table.end(), {{prefix + "bid_kw", operation.bid_kw},
                               {prefix + "spinning_kw", operation.spinning_kw},
                               {prefix + "non_spinning_kw", operation.non_spinning_kw},
                               {prefix + "surplus_kw", surplus_kw(bidder, operation, scenario)}});
    for (std::size_t i = 0; i < bidder.stores.size(); ++i) {
      const MarketStore& store = bidder.stores[i];
      table.push_back({store.unit.name + "_power_kw", operation.scenarios[scenario].power_kw[i]});
      table.push_back(
          {store.unit.name + (store.is_pumped() ? "_upper_m3" : "_level_kwh"), operation.scenarios[scenario].level[i]});
      if (!store.is_pumped()) continue;
      std::vector<std::string> modes;
      for (const double kw : operation.planned_kw[i])
        modes.emplace_back(std::array{"generate", "off", "pump"}.at((kw >= 0 ? 1 : 0) + (kw > 0 ? 1 : 0)));
      table.push_back({store.unit.name + "_mode", std::move(modes)});
    }
  }
  return table;
}

std::vector<PowerBalance> bid_balances(const Market& market, std::size_t scenario,
                                       std::span<const BidOperation> operations) {
  std::vector<PowerBalance> balances;
  for (const Bidder& bidder : market.bidders) {
    const BidOperation& operation = operations[balances.size()];
    PowerBalance& balance =
        balances.emplace_back(start_balance(market.horizon, operation.bid_kw, market.scenarios[scenario].price));
    balance.load_name = "energy bid";
    if (operations.size() > 1) balance.carrier = bidder.name;
    for (const std::size_t i : bidder.sources)
      balance.flows_kw.push_back(
          {market.scenarios[scenario].sources[i].name, market.scenarios[scenario].sources[i].power_kw});
    for (std::size_t i = 0; i < bidder.stores.size(); ++i) {
      const StorageUnit& unit = bidder.stores[i].unit;
      balance.flows_kw.push_back({unit.name, divided(operation.scenarios[scenario].power_kw[i], -1)});
      balance.states_of_charge.push_back(
          {unit.name, divided(operation.scenarios[scenario].level[i], unit.full_level())});
    }
    balance.flows_kw.push_back(
        {"imbalance", divided(surplus_kw(bidder, operation, scenario), -1), PowerBalance::Role::exchange});
  }
  return balances;
}

}  // namespace gridfront::detail::problems::bidding
