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
  Step step{level_, model.variable(name + "_charge_kw", 0, max_kw_), model.variable(name + "_discharge_kw", 0, max_kw_),
            model.variable(name + "_level", 0, max_kwh_)};
  model.require(name + "_power", step.charge_kw + step.discharge_kw <= size_.power_kw);
  model.require(name + "_capacity", step.level <= size_.usable_kwh);
  model.require(name + "_balance",
                step.level == level_ + size_.gain * step.charge_kw - size_.drain * step.discharge_kw);
  level_ = step.level;
  return step;
}

void SizedStoreEquations::close(LinearModel& model) const {
  model.require(size_.name + "_closes", level_ >= first_level_);
}

}  // namespace gridfront::detail::problems
