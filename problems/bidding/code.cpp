#include "gridfront/problems/bidding/code.hpp"

#include <fmt/core.h>

namespace gridfront::detail::problems::bidding {

std::size_t BidCode::size() const {
  if (encoding == BidEncoding::policy) return rule_head + store_genes * bidder.stores.size();
  return flow_gene(encoding == BidEncoding::full ? market.scenarios.size() : 0, 0, 0);
}

void BidCode::add_variables(std::vector<Variable>& all) const {
  const auto add = [&](const std::string& name, double least, double most) {
    all.push_back({bidder.name + "." + name, least, most});
  };
  if (encoding == BidEncoding::policy) {
    add("smoothing", 0, 1);
    for (const char* name : {"pumping_worth", "generating_worth"}) add(name, 0, 2.5);
    for (const char* name : {"pumping_shift", "idle_shift", "generating_shift"}) add(name, -1, 1);
    for (const char* name : {"planned_charging", "planned_discharging"}) add(name, 0.01, 1);
    for (const Store& store : bidder.fleet.stores) {
      add(store.name + ".charges_below", -3, 1);
      add(store.name + ".discharges_above", -1, 3);
    }
    return;
  }
  const auto add_steps = [&](const std::string& name, Range kw) {
    for (std::size_t step = 1; step <= market.horizon.steps; ++step)
      add(fmt::format("{}.{}", name, step), kw.low, kw.high);
  };
  for (const Store& store : bidder.fleet.stores) add_steps(store.name + "_planned_kw", store.power_kw());
  add_steps("bid_kw", bidder.bid_kw);
  for (std::size_t scenario = 1; encoding == BidEncoding::full && scenario <= market.scenarios.size(); ++scenario) {
    for (const Store& store : bidder.fleet.stores)
      add_steps(fmt::format("{}.{}_kw", scenario, store.name), store.power_kw());
  }
}

}  // namespace gridfront::detail::problems::bidding
