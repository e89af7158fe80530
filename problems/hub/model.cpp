#include "gridfront/problems/hub/model.hpp"

#include <fmt/core.h>

namespace gridfront::detail::problems::hub {

std::vector<Variable> HubCode::variables() const {
  std::vector<Variable> all;
  for (std::size_t i = 0; i < hub.part_count(); ++i)
    all.push_back({hub.part(i).name + ".units", hub.part(i).units.least, hub.part(i).units.most, true});
  if (!is_hourly) {
    all.insert(all.end(), {{"electricity.evenness", 0, 1},
                           {"heat.evenness", 0, 1},
                           {"electricity.worth", 0.5, 1.5},
                           {"heat.worth", 0.5, 1.5}});
    for (const HubStore& store : hub.stores)
      all.insert(all.end(), {{store.name + ".lean", -2, 2},
                             {store.name + ".by_price", 0, 4},
                             {store.name + ".by_load", 0, 4},
                             {store.name + ".dead_band", 0, 4}});
    return all;
  }
  for (std::size_t step = 1; step <= hub.steps(); ++step) {
    const auto add = [&](const HubPart& part, const char* what, double least, double most, bool is_whole = false) {
      all.push_back(
          {fmt::format("{}.{}.{}", part.name, what, step), least * part.units.most, most * part.units.most, is_whole});
    };
    for (const Converter& converter : hub.converters) add(converter, "kw", 0, converter.output_kw.high);
    for (const Chp& chp : hub.chps) {
      add(chp, "electric_kw", 0, chp.output_kw(electricity).high);
      add(chp, "heat_kw", 0, chp.output_kw(heat).high);
      if (hub.may_switch_off) add(chp, "running", 0, 1, true);
    }
    for (const HubStore& store : hub.stores) add(store, "kw", -store.cell.power_kw, store.cell.power_kw);
  }
  return all;
}

std::vector<double> HubCode::plain_rule(std::vector<double> units, double even) const {
  units.insert(units.end(), {even, even, 1, 1});
  units.resize(units.size() + store_genes * hub.stores.size());
  return units;
}

}  // namespace gridfront::detail::problems::hub
