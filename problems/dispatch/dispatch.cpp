#include "gridfront/problems/dispatch/dispatch.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/problems/dispatch/checker.hpp"
#include "gridfront/problems/dispatch/equations.hpp"
#include "gridfront/problems/dispatch/trace.hpp"

namespace gridfront {
namespace {

std::vector<Objective> objectives_of(const std::vector<Goal>& goals) {
  std::vector<Objective> objectives(goals.size());
  std::ranges::transform(goals, objectives.begin(), objective_of);
  return objectives;
}

Verdict check_operation(const Plant& plant, const Operation& operation) {
  Schedule schedule;
  for (const StoreTrace& store : operation.stores) schedule.push_back(store.power_kw);
  return check_schedule(plant, schedule);
}

std::shared_ptr<const Kernel> make_kernel(Plant plant, const Config& storage) {
  try {
    return std::make_shared<Kernel>(std::move(plant));
  } catch (const InputError& infeasible) {
    throw InputError(storage.place, infeasible.what());
  }
}

void note_oddities(const Kernel& kernel, const Config& storage, Inputs& inputs) {
  if (storage.items.empty()) inputs.notice(storage.remark("has no unit, so there is nothing to optimise"));
  if (!kernel.always_closes()) {
    inputs.notice(
        storage.remark("may be unable to make up its self-discharge; schedules that fall short are not archived"));
  }
  for (const Store& store : kernel.fleet().stores) {
    const double least_change = std::max(store.charge.level_by_kw.first().y, store.discharge.level_by_kw.first().y);
    if (least_change <= store.levels.high - store.levels.low) continue;
    inputs.notice(storage[store.name].remark(
        fmt::format("has room for {:g} {}, less than one step at its minimum flow moves, so a machine can never run",
                    store.levels.high - store.levels.low, store.level_unit)));
  }
}

std::unique_ptr<Problem> make_dispatch(const Config& options, Inputs& inputs) {
  Plant plant = read_plant(options, inputs);
  require_distinct_columns(plant, options["storage"]);
  std::vector<Goal> goals = read_goals(options["objectives"], plant);
  const Encoding encoding = options["encoding"].text == "hourly" ? Encoding::hourly : Encoding::policy;
  auto kernel = make_kernel(std::move(plant), options["storage"]);
  note_oddities(*kernel, options["storage"], inputs);
  return std::make_unique<Dispatch>(std::move(kernel), std::move(goals), encoding);
}

}  // namespace

Dispatch::Dispatch(std::shared_ptr<const Kernel> kernel, std::vector<Goal> goals, Encoding encoding)
    : Problem(kernel->variables(encoding), objectives_of(goals)),
      kernel_(std::move(kernel)),
      goals_(std::move(goals)),
      encoding_(encoding) {}

void Dispatch::evaluate(std::span<Candidate> block) const {
  std::vector<Kernel::Genes> genes(block.size());
  std::ranges::transform(block, genes.begin(), &Candidate::variables);
  const std::vector<Outcome> outcomes = kernel_->evaluate(encoding_, genes);
  for (std::size_t i = 0; i < block.size(); ++i) {
    for (std::size_t goal = 0; goal < goals_.size(); ++goal)
      block[i].objectives[goal] = outcomes[i].scores[goals_[goal]];
    block[i].violation = outcomes[i].shortfall_kwh;
  }
}

Table Dispatch::trace(std::span<const double> variables) const {
  return trace_table(kernel_->plant(), kernel_->operate(encoding_, variables));
}

PowerBalance Dispatch::balance(std::span<const double> variables) const {
  return balance_of(kernel_->plant(), kernel_->operate(encoding_, variables));
}

Audit Dispatch::audit(std::span<const double> variables) const {
  Verdict verdict = check_operation(kernel_->plant(), kernel_->operate(encoding_, variables));
  Audit audit{.objectives = {}, .magnitudes = {}, .breaches = std::move(verdict.breaches)};
  for (const Goal goal : goals_) {
    audit.objectives.push_back(verdict.scores[goal]);
    audit.magnitudes.push_back(verdict.magnitudes[goal]);
  }
  return audit;
}

std::vector<std::string> Dispatch::summary() const {
  const Plant& plant = kernel_->plant();
  const auto power_line = [&](const std::string& name, const std::vector<double>& power_kw) {
    return fmt::format("{}: {:.0f} kWh, at most {:.1f} kW", name, plant.energy_kwh(power_kw),
                       std::ranges::max(power_kw));
  };
  std::vector<std::string> lines = {
      fmt::format("{} steps of {} minutes from {}", plant.horizon.steps, plant.horizon.step_minutes,
                  format_time(plant.horizon.start)),
      power_line("load", plant.load_kw),
      fmt::format("price: {:.4g} to {:.4g} per kWh", std::ranges::min(plant.price), std::ranges::max(plant.price))};
  for (const Renewable& source : plant.renewables) lines.push_back(power_line(source.name, source.power_kw));
  for (const Store& store : kernel_->fleet().stores) {
    lines.push_back(fmt::format("{}: delivers {:.1f} kWh from full, {:g} kW in, {:g} kW out, round trip {:.1f} %",
                                store.name, store.usable_kwh(), store.charge.max_kw(), store.discharge.max_kw(),
                                100 * store.round_trip_efficiency()));
  }
  const auto limit = [](double kw) { return std::isfinite(kw) ? fmt::format("up to {:g} kW", kw) : "without limit"; };
  lines.push_back(fmt::format("grid: imports {}, exports {}", limit(plant.grid.import_limit_kw),
                              limit(plant.grid.export_limit_kw)));
  return lines;
}

std::vector<std::string> Dispatch::schedule_columns() const {
  std::vector<std::string> columns;
  for (const StorageUnit& unit : kernel_->plant().storage) columns.push_back(power_column(unit));
  return columns;
}

Replay Dispatch::replay(const std::vector<std::vector<double>>& requests) const {
  const Plant& plant = kernel_->plant();
  std::vector<double> genes;
  for (const std::vector<double>& unit_kw : requests) genes.insert(genes.end(), unit_kw.begin(), unit_kw.end());
  if (genes.size() != plant.storage.size() * plant.horizon.steps) {
    throw std::invalid_argument("a schedule needs a value for each unit and step");
  }
  const Operation operation = kernel_->operate(Encoding::hourly, genes);

  Replay replay;
  for (const Goal goal : all_goals) {
    const std::optional<double> value =
        missing_for(goal, plant) ? std::nullopt : std::optional(operation.outcome.scores[goal]);
    replay.objectives.emplace_back(objective_of(goal).name, value);
  }
  replay.totals = {{"load_kwh", plant.energy_kwh(plant.load_kw)},
                   {"renewable_kwh", plant.energy_kwh(plant.renewable_kw)},
                   {"import_kwh", plant.energy_kwh(operation.import_kw)},
                   {"export_kwh", plant.energy_kwh(operation.export_kw)},
                   {"curtailed_kwh", plant.energy_kwh(operation.curtailed_kw)},
                   {"unserved_kwh", plant.energy_kwh(operation.unserved_kw)}};
  Changes changes = explain_changes(kernel_->fleet(), operation.stores);
  replay.steps_changed = changes.steps;
  replay.adjustments = std::move(changes.by_limit);
  replay.violation = operation.outcome.shortfall_kwh;
  replay.breaches = check_operation(plant, operation).breaches;
  replay.trace = trace_table(plant, operation);
  return replay;
}

ExactModel Dispatch::exact_model() const {
  return dispatch_equations(*kernel_, goals_);
}

std::unique_ptr<Problem> Dispatch::exact_form() const {
  return std::make_unique<Dispatch>(kernel_, goals_, Encoding::hourly);
}

void register_dispatch(Registry& registry) {
  std::vector<Option> keys = plant_options();
  keys.insert(keys.begin(),
              {goals_option(),
               Option::choice("encoding", "A rule with a few genes, or a power for each step", {"policy", "hourly"})
                   .or_default("policy")});
  registry.add_problem(Option::section("dispatch", "A microgrid's storage, operated over a year", std::move(keys)),
                       make_dispatch);
}

}  // namespace gridfront
