#include "gridfront/problems/components/sized_equations.hpp"

namespace gridfront::detail::problems {

SizedStoreEquations::SizedStoreEquations(const LinearModel& model, Size size, Expression first_level)
    : size_(std::move(size)),
      max_kw_(model.range_of(size_.power_kw).upper),
      max_kwh_(model.range_of(size_.usable_kwh).upper),
      first_level_(std::move(first_level)),
      level_(first_level_) {}

SizedStoreEquations::Step SizedStoreEquations::add_step(LinearModel& model) {
  const std::string& name = size_.name;
  const double max_discharge_kw = size_.discharge_kw ? model.range_of(*size_.discharge_kw).upper : max_kw_;
  Step step{level_, model.variable(name + "_charge_kw", 0, max_kw_),
            model.variable(name + "_discharge_kw", 0, max_discharge_kw), model.variable(name + "_level", 0, max_kwh_)};
  if (size_.discharge_kw) {
    model.require(name + "_charge_power", step.charge_kw <= size_.power_kw);
    model.require(name + "_discharge_power", step.discharge_kw <= *size_.discharge_kw);
  } else {
    model.require(name + "_power", step.charge_kw + step.discharge_kw <= size_.power_kw);
  }
  model.require(name + "_capacity", step.level <= size_.usable_kwh);
  const Expression level = size_.retention * level_ + size_.gain * step.charge_kw - size_.drain * step.discharge_kw;
  model.require(name + "_balance", size_.may_spill ? step.level <= level : step.level == level);
  level_ = step.level;
  return step;
}

void SizedStoreEquations::require_drain(LinearModel& model, const Step& step, const Expression& drained_kwh) const {
  model.require(size_.name + "_drain",
                step.level <= size_.retention * step.level_before + size_.gain * step.charge_kw - drained_kwh);
}

void SizedStoreEquations::close(LinearModel& model, const Expression& shortfall_kwh) const {
  model.require(size_.name + "_closes", level_ + shortfall_kwh >= first_level_);
}

}  // namespace gridfront::detail::problems
