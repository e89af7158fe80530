#include "gridfront/framework/exact/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "gridfront/framework/search/threads.hpp"

namespace gridfront::detail {
namespace {

constexpr std::size_t shortest_window = 12;
constexpr std::size_t longest_first_window = 36;

/// For the cut before each stage, how freely the variables that cross it can move: 1 for each whose value is a matter
/// of indifference, and less the harder its reduced cost holds it to a bound.
std::vector<double> looseness_of_cuts(const LinearModel& model, const Relaxation& relaxation) {
  const auto stake_of = [&](std::size_t i) {
    return std::abs(relaxation.reduced_costs[i]) * model.variables()[i].bounds.width();
  };
  const auto crosses = [&](std::size_t i) {
    const LinearModel::VariableEntry& entry = model.variables()[i];
    return entry.last_stage > entry.name.stage && entry.bounds.width() > 0;
  };
  double stakes = 0;
  double count = 0;
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    if (!crosses(i)) continue;
    stakes += stake_of(i);
    ++count;
  }
  const double small_stake = stakes > 0 ? stakes / count : 1;

  std::vector<double> looseness(model.stage_count() + 1);
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    if (!crosses(i)) continue;
    const double freedom = small_stake / (small_stake + stake_of(i));
    looseness[model.variables()[i].name.stage + 1] += freedom;
    looseness[model.variables()[i].last_stage + 1] -= freedom;
  }
  std::partial_sum(looseness.begin(), looseness.end(), looseness.begin());
  return looseness;
}

}  // namespace

Refinement::Refinement(const WindowSetting& setting) : setting_(setting) {
  const std::vector<double> looseness = looseness_of_cuts(setting.model, setting.relaxation);
  const std::size_t stages = setting.model.stage_count();
  for (std::size_t first = 0; first < stages; first = windows_.back().stages().end) {
    std::size_t end = stages;
    if (first + longest_first_window < stages && !setting.model.stays_whole()) {
      end = first + shortest_window;
      for (std::size_t cut = end; cut <= first + longest_first_window; ++cut) {
        if (looseness[cut] < looseness[end] - 1e-3) end = cut;
      }
    }
    windows_.emplace_back(setting, Stages{first, end});
  }
  if (awaiting(Window::Ends::tied).empty()) regroup();
}

void Refinement::advance(double gap, double enough) {
  const Window::Ends ends = next_ends();
  const std::vector<std::size_t> chosen = awaiting(ends);
  double tolerance = windows_.size() > 1 && std::isfinite(gap) ? gap / static_cast<double>(10 * chosen.size()) : 0;
  if (std::exchange(is_first_pass_, false) && setting_.model.stays_whole()) tolerance = enough;
  parallel_for(chosen.size(), [&](std::size_t i) { windows_[chosen[i]].solve(setting_, ends, tolerance); });
  if (is_infeasible()) {
    is_finished_ = true;
  } else if (awaiting(next_ends()).empty()) {
    regroup();
  }
}

bool Refinement::is_infeasible() const {
  return std::ranges::any_of(windows_, &Window::is_infeasible);
}

double Refinement::bound() const {
  double bound = setting_.relaxation.answer.bound;
  for (const Window& window : windows_) bound += window.lift();
  return bound;
}

std::vector<double> Refinement::values() const {
  std::vector<double> values;
  for (const Window& window : windows_) values.insert(values.end(), window.values().begin(), window.values().end());
  return values;
}

double Refinement::effort_after_next_pass() const {
  double effort = 0;
  for (const Window& window : windows_) effort += window.effort();
  for (const std::size_t i : awaiting(next_ends())) {
    const LinearModel::Extent from = setting_.model.extent_before(windows_[i].stages().first);
    const LinearModel::Extent to = setting_.model.extent_before(windows_[i].stages().end);
    effort += std::max(windows_[i].effort(), effort_of(to.rows - from.rows, to.variables - from.variables,
                                                       setting_.model.stays_whole() ? windows_[i].nodes() : 20));
  }
  return effort;
}

std::vector<std::size_t> Refinement::awaiting(Window::Ends ends) const {
  const double negligible = negligible_gap();
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (windows_[i].awaits(ends) && (ends == Window::Ends::tied || windows_[i].gap() > negligible)) chosen.push_back(i);
  }
  return chosen;
}

Window::Ends Refinement::next_ends() const {
  return awaiting(Window::Ends::tied).empty() ? Window::Ends::free : Window::Ends::tied;
}

/// The windows with less than this hold at most a tenth of the gap together.
double Refinement::negligible_gap() const {
  double sum = 0;
  for (const Window& window : windows_) sum += std::isfinite(window.gap()) ? std::max(0.0, window.gap()) : 0;
  return sum / static_cast<double>(10 * windows_.size());
}

void Refinement::regroup() {
  if (windows_.size() == 1) {
    is_finished_ = !windows_.front().retry();
    return;
  }
  std::vector<std::size_t> open;
  const double negligible = negligible_gap();
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (windows_[i].gap() > negligible) open.push_back(i);
  }
  // With no window to blame, the gap comes from how they fit together, or from the relaxation's own inaccuracy.
  const bool all_join = open.empty();
  for (std::size_t i = 0; all_join && i + 1 < windows_.size(); i += 2) open.push_back(i);
  std::ranges::stable_sort(open, std::greater(), [&](std::size_t i) { return windows_[i].gap(); });

  enum class Role { stays, leads, follows };
  std::vector<Role> roles(windows_.size(), Role::stays);
  for (const std::size_t i : open) {
    if (!all_join && windows_[i].retry()) continue;
    const bool joins_earlier = !all_join && i > 0 && (i + 1 == windows_.size() || windows_[i].leans_back());
    const std::size_t leader = joins_earlier ? i - 1 : i;
    if (roles[leader] != Role::stays || roles[leader + 1] != Role::stays) continue;
    roles[leader] = Role::leads;
    roles[leader + 1] = Role::follows;
  }
  std::vector<Window> regrouped;
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (roles[i] == Role::stays) regrouped.push_back(std::move(windows_[i]));
    if (roles[i] == Role::leads) regrouped.emplace_back(windows_[i], windows_[i + 1]);
  }
  windows_ = std::move(regrouped);
}

}  // namespace gridfront::detail
