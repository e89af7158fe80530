#include "gridfront/problems/dispatch/dispatch.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/problems/common/traces.hpp"
#include "gridfront/problems/dispatch/checker.hpp"
#include "gridfront/problems/dispatch/equations.hpp"
#include "gridfront/problems/dispatch/local_search.hpp"
#include "gridfront/problems/dispatch/one_pass.hpp"
#include "gridfront/problems/dispatch/trace.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

std::vector<Objective> objectives_of(const std::vector<Goal>& goals) {
  std::vector<Objective> objectives(goals.size());
  std::ranges::transform(goals, objectives.begin(), objective_of);
  return objectives;
}

/// Over scenarios it is the policy itself that is wanted, as only that can meet the unseen ones.
bool takes_polish(const Ensemble& ensemble, Encoding encoding) {
  return encoding == Encoding::policy && !ensemble.has_scenarios() &&
         !ensemble.members.front().kernel->fleet().stores.empty();
}

std::vector<Variable> variables_of(const Ensemble& ensemble, const std::vector<Goal>& goals, Encoding encoding) {
  std::vector<Variable> variables = ensemble.variables(encoding);
  if (takes_polish(ensemble, encoding))
    std::ranges::move(LocalSearchRequest::variables(objectives_of(goals)), std::back_inserter(variables));
  return variables;
}

Verdict check_operation(const Ensemble::Member& member, const Operation& operation) {
  Schedule schedule;
  for (const StoreTrace& store : operation.stores) schedule.push_back(store.power_kw);
  Verdict verdict = check_schedule(member.plant(), schedule);
  for (std::string& breach : verdict.breaches) breach.insert(0, member.lead());
  return verdict;
}

void add_totals(const Ensemble::Member& member, const Operation& operation, SimulationResult& replay) {
  const Plant& plant = member.plant();
  const std::array<std::pair<const char*, const std::vector<double>*>, 6> flows = {
      {{"load_kwh", &plant.load_kw},
       {"renewable_kwh", &plant.renewable_kw},
       {"import_kwh", &operation.import_kw},
       {"export_kwh", &operation.export_kw},
       {"curtailed_kwh", &operation.curtailed_kw},
       {"unserved_kwh", &operation.unserved_kw}}};
  replay.totals.resize(flows.size());
  for (std::size_t i = 0; i < flows.size(); ++i)
    replay.totals[i] = {flows[i].first, replay.totals[i].second + member.weight() * plant.energy_kwh(*flows[i].second)};
}

void add_changes(const Changes& changes, std::size_t steps_before, SimulationResult& replay) {
  replay.steps_changed += changes.steps;
  for (SimulationResult::RepairChange change : changes.by_limit) {
    const auto same = std::ranges::find_if(replay.repair_changes, [&](const SimulationResult::RepairChange& each) {
      return each.unit == change.unit && each.limit == change.limit;
    });
    if (same == replay.repair_changes.end()) {
      change.first_step += steps_before;
      replay.repair_changes.push_back(std::move(change));
    } else {
      same->steps += change.steps;
      same->energy_kwh += change.energy_kwh;
    }
  }
}

}  // namespace

Dispatch::Dispatch(Ensemble ensemble, std::vector<Goal> goals, Encoding encoding, std::vector<std::string> summary,
                   std::unique_ptr<const Dispatch> unseen)
    : Problem(variables_of(ensemble, goals, encoding), objectives_of(goals)),
      ensemble_(std::move(ensemble)),
      goals_(std::move(goals)),
      encoding_(encoding),
      summary_(std::move(summary)),
      unseen_(std::move(unseen)) {}

std::vector<double> Dispatch::chosen_from(const Scores& scores) const {
  std::vector<double> values(goals_.size());
  std::ranges::transform(goals_, values.begin(), [&](Goal goal) { return scores[goal]; });
  return values;
}

std::size_t Dispatch::min_local_search_evaluations() const {
  return takes_polish(ensemble_, encoding_) ? min_local_search_evaluations_for(kernel().fleet()) : 0;
}

bool Dispatch::asks_for_polish(Kernel::Genes variables) const {
  return takes_polish(ensemble_, encoding_) && LocalSearchRequest::of(variables, goals_.size()).evaluations > 0;
}

std::vector<std::vector<double>> Dispatch::polished(std::span<const Kernel::Genes> candidates) const {
  std::vector<std::vector<double>> schedules_kw(candidates.size());
  const std::vector<Outcome> outcomes = kernel().follow_policies(candidates, schedules_kw);
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    polish_schedule(kernel().plant(), kernel().fleet(), goals_, LocalSearchRequest::of(candidates[i], goals_.size()),
                    outcomes[i].scores, schedules_kw[i]);
  }
  return schedules_kw;
}

void Dispatch::evaluate(std::span<Candidate> block) const {
  constexpr std::size_t most_schedules_held = 8;
  for (std::size_t count = 0; !block.empty(); block = block.subspan(count)) {
    const bool with_polish = asks_for_polish(block.front().variables);
    const std::size_t most = with_polish ? std::min(block.size(), most_schedules_held) : block.size();
    for (count = 1; count < most && asks_for_polish(block[count].variables) == with_polish;) ++count;
    score(block.first(count), with_polish);
  }
}

void Dispatch::score(std::span<Candidate> block, bool with_polish) const {
  std::vector<Kernel::Genes> genes(block.size());
  std::ranges::transform(block, genes.begin(), &Candidate::variables);
  const std::vector<std::vector<double>> schedules_kw =
      polished(std::span(genes).first(with_polish ? genes.size() : 0));
  std::ranges::copy(schedules_kw, genes.begin());
  const std::vector<Outcome> outcomes = ensemble_.evaluate(with_polish ? Encoding::hourly : encoding_, genes);
  for (std::size_t i = 0; i < block.size(); ++i) {
    for (std::size_t goal = 0; goal < goals_.size(); ++goal)
      block[i].objectives[goal] = outcomes[i].scores[goals_[goal]];
    block[i].violation = outcomes[i].shortfall_kwh;
  }
}

std::vector<Operation> Dispatch::operate(Kernel::Genes variables) const {
  if (!asks_for_polish(variables)) return ensemble_.operate(encoding_, variables);
  return ensemble_.operate(Encoding::hourly, polished({&variables, 1}).front());
}

Table Dispatch::trace(std::span<const double> variables) const {
  return trace_table(ensemble_, operate(variables));
}

std::vector<PowerBalance> Dispatch::power_balances(std::span<const double> variables) const {
  const auto& members = ensemble_.members;
  const auto likeliest = std::ranges::max_element(members, {}, &Ensemble::Member::probability);
  PowerBalance balance =
      balance_of(likeliest->plant(), operate(variables)[static_cast<std::size_t>(likeliest - members.begin())]);
  balance.remark = likeliest_remark(*likeliest, members.size());
  return {balance};
}

Audit Dispatch::audit(std::span<const double> variables) const {
  const std::vector<Operation> operations = operate(variables);
  Audit audit;
  std::vector<Scores> scores;
  Scores magnitudes;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const Verdict verdict = check_operation(ensemble_.members[i], operations[i]);
    scores.push_back(verdict.scores);
    for (const Goal goal : goals_)
      magnitudes[goal] = std::max(magnitudes[goal], ensemble_.members[i].extended(verdict.magnitudes)[goal]);
    audit.breaches.insert(audit.breaches.end(), verdict.breaches.begin(), verdict.breaches.end());
  }
  audit.objectives = chosen_from(ensemble_.combine(scores));
  audit.magnitudes = chosen_from(magnitudes);
  return audit;
}

std::vector<HasBreakdown::Item> Dispatch::by_season(std::span<const double> variables) const {
  if (ensemble_.members.front().repeats != 1) return {};  // A representative day stands for days of any season.
  const std::vector<Operation> operations = operate(variables);
  std::array<Totals, season_names.size()> seasons;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const Verdict verdict = check_operation(ensemble_.members[i], operations[i]);
    for (std::size_t season = 0; season < seasons.size(); ++season) {
      seasons[season].add(ensemble_.members[i].probability, verdict.seasons[season]);
      seasons[season].hours = verdict.seasons[season].hours;  // The same in all, and so free of rounding.
    }
  }
  std::vector<Item> items;
  Totals all;
  for (std::size_t season = 0; season < seasons.size(); ++season) {
    if (seasons[season].hours > 0)
      items.push_back({season_names[season], seasons[season].hours, chosen_from(seasons[season].scores())});
    all.add(1, seasons[season]);
  }
  if (items.size() == 1) return {};
  items.push_back({"all", all.hours, chosen_from(all.scores())});
  return items;
}

std::vector<HasBreakdown::Item> Dispatch::by_scenario(std::span<const double> variables) const {
  if (!ensemble_.has_scenarios()) return {};
  const std::vector<Operation> operations = operate(variables);
  std::vector<Item> items;
  for (const Ensemble::Member& member : ensemble_.members) {
    const Outcome& outcome = operations[items.size()].outcome;
    items.push_back(
        {member.name, member.probability, chosen_from(member.extended(outcome.scores)), outcome.shortfall_kwh == 0});
  }
  return items;
}

std::vector<std::string> Dispatch::schedule_columns() const {
  std::vector<std::string> columns;
  for (const StorageUnit& unit : kernel().plant().storage) columns.push_back(power_column(unit));
  return columns;
}

std::string Dispatch::schedule_time(std::size_t step) const {
  const std::size_t member = std::min(step / ensemble_.steps_each(), ensemble_.members.size() - 1);
  return format_time(ensemble_.members[member].plant().horizon.clock_of(step - member * ensemble_.steps_each()));
}

SimulationResult Dispatch::simulate(const std::vector<std::vector<double>>& requests) const {
  const std::size_t steps = ensemble_.steps_each();
  const auto fits = [&](const std::vector<double>& unit_kw) { return unit_kw.size() == schedule_steps(); };
  if (requests.size() != kernel().plant().storage.size() || !std::ranges::all_of(requests, fits))
    throw std::invalid_argument("a schedule needs a value for each unit and step");
  std::vector<double> genes;
  for (std::size_t first = 0; first < schedule_steps(); first += steps) {
    for (const std::span<const double> unit_kw : requests)
      std::ranges::copy(unit_kw.subspan(first, steps), std::back_inserter(genes));
  }
  const std::vector<Operation> operations = ensemble_.operate(Encoding::hourly, genes);

  SimulationResult replay;
  std::vector<Scores> each;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const Ensemble::Member& member = ensemble_.members[i];
    each.push_back(operations[i].outcome.scores);
    add_totals(member, operations[i], replay);
    add_changes(explain_changes(member.kernel->fleet(), operations[i].stores), i * steps, replay);
    replay.violation += operations[i].outcome.shortfall_kwh;
    std::ranges::copy(check_operation(member, operations[i]).breaches, std::back_inserter(replay.breaches));
  }
  const Scores scores = ensemble_.combine(each);
  for (const Goal goal : all_goals)
    replay.objectives.emplace_back(objective_of(goal).name,
                                   missing_for(goal, kernel().plant()) ? std::nullopt : std::optional(scores[goal]));
  replay.trace = trace_table(ensemble_, operations);
  return replay;
}

ExactModel Dispatch::exact_model() const {
  return dispatch_equations(ensemble_, goals_);
}

ExactModel Dispatch::one_pass_model() const {
  return dispatch_in_one_pass(ensemble_, goals_);
}

std::unique_ptr<Problem> Dispatch::exact_form() const {
  return std::make_unique<Dispatch>(ensemble_, goals_, Encoding::hourly);
}

}  // namespace gridfront::detail::problems::dispatch
