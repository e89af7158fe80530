#include "gridfront/framework/exact/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "gridfront/framework/search/threads.hpp"

namespace gridfront::detail {
namespace {

/// The lengths between which windows start. Shorter ones solve faster, but each boundary can leave a gap. With hourly
/// steps, the range of lengths covers a whole day, so a boundary can fall at the best hour.
constexpr std::size_t min_window_stages = 12;
constexpr std::size_t max_initial_window_stages = 36;

/// Each of two shortcuts may leave open 1 / this of the gap: stopping solves early, and skipping windows.
constexpr std::size_t negligible_gap_divisor = 10;

/// For the boundary before each stage, how freely the variables that cross it can move. A variable adds 1 if its
/// reduced cost is 0, and less the more firmly its reduced cost holds it at a bound. A boundary with a low value, such
/// as where a store must be empty, loses little when the model is cut there.
std::vector<double> coupling_at_boundaries(const LinearModel& model, const Relaxation& relaxation) {
  const auto cost_range_of = [&](std::size_t i) {
    return std::abs(relaxation.reduced_costs[i]) * model.variables()[i].bounds.width();
  };
  const auto crosses = [&](std::size_t i) {
    const LinearModel::VariableEntry& entry = model.variables()[i];
    return entry.last_stage > entry.name.stage && entry.bounds.width() > 0;
  };
  double total_cost_range = 0;
  double count = 0;
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    if (!crosses(i)) continue;
    total_cost_range += cost_range_of(i);
    ++count;
  }
  const double mean_cost_range = total_cost_range > 0 ? total_cost_range / count : 1;

  std::vector<double> coupling(model.stage_count() + 1);
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    if (!crosses(i)) continue;
    const double freedom = mean_cost_range / (mean_cost_range + cost_range_of(i));
    coupling[model.variables()[i].name.stage + 1] += freedom;
    coupling[model.variables()[i].last_stage + 1] -= freedom;
  }
  std::partial_sum(coupling.begin(), coupling.end(), coupling.begin());
  return coupling;
}

}  // namespace

Refinement::Refinement(const WindowContext& context) : context_(context) {
  constexpr double min_coupling_drop = 1e-3;  // Noise in the duals should not make a window longer.
  const std::vector<double> coupling = coupling_at_boundaries(context.model, context.relaxation);
  const std::size_t stages = context.model.stage_count();
  for (std::size_t first = 0; first < stages; first = windows_.back().stages().end) {
    std::size_t end = stages;
    if (first + max_initial_window_stages < stages && !context.model.stays_whole()) {
      end = first + min_window_stages;
      for (std::size_t split_stage = end; split_stage <= first + max_initial_window_stages; ++split_stage) {
        if (coupling[split_stage] < coupling[end] - min_coupling_drop) end = split_stage;
      }
    }
    windows_.emplace_back(context, Stages{first, end});
  }
  if (pending_windows(Window::Boundary::fixed).empty()) merge_windows();
}

void Refinement::advance(double gap, double acceptable_gap) {
  const Window::Boundary boundary = next_boundary();
  const std::vector<std::size_t> chosen = pending_windows(boundary);
  double tolerance =
      windows_.size() > 1 && std::isfinite(gap) ? gap / static_cast<double>(negligible_gap_divisor * chosen.size()) : 0;
  if (std::exchange(is_first_pass_, false) && context_.model.stays_whole()) tolerance = acceptable_gap;
  parallel_for(chosen.size(), [&](std::size_t i) { windows_[chosen[i]].solve(context_, boundary, tolerance); });
  if (is_infeasible()) {
    is_finished_ = true;
  } else if (pending_windows(next_boundary()).empty()) {
    merge_windows();
  }
}

bool Refinement::is_infeasible() const {
  return std::ranges::any_of(windows_, &Window::is_infeasible);
}

double Refinement::bound() const {
  double bound = context_.relaxation.result.bound;
  for (const Window& window : windows_) bound += window.bound_gain();
  return bound;
}

std::vector<double> Refinement::values() const {
  std::vector<double> values;
  for (const Window& window : windows_) values.insert(values.end(), window.values().begin(), window.values().end());
  return values;
}

double Refinement::effort_after_next_pass() const {
  constexpr std::size_t typical_window_nodes = 20;  // A guess; short windows tend to finish within their limit.
  double effort = 0;
  for (const Window& window : windows_) effort += window.effort();
  for (const std::size_t i : pending_windows(next_boundary())) {
    const LinearModel::Extent from = context_.model.extent_before(windows_[i].stages().first);
    const LinearModel::Extent to = context_.model.extent_before(windows_[i].stages().end);
    effort += std::max(windows_[i].effort(),
                       effort_of(to.rows - from.rows, to.variables - from.variables,
                                 context_.model.stays_whole() ? windows_[i].node_limit() : typical_window_nodes));
  }
  return effort;
}

std::vector<std::size_t> Refinement::pending_windows(Window::Boundary boundary) const {
  const double negligible = negligible_gap();
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (windows_[i].needs_solve(boundary) && (boundary == Window::Boundary::fixed || windows_[i].gap() > negligible))
      chosen.push_back(i);
  }
  return chosen;
}

Window::Boundary Refinement::next_boundary() const {
  return pending_windows(Window::Boundary::fixed).empty() ? Window::Boundary::free : Window::Boundary::fixed;
}

/// A window with a gap below this is left alone. All such windows together hold at most a tenth of the total gap.
double Refinement::negligible_gap() const {
  double sum = 0;
  for (const Window& window : windows_) sum += std::isfinite(window.gap()) ? std::max(0.0, window.gap()) : 0;
  return sum / static_cast<double>(negligible_gap_divisor * windows_.size());
}

/// Gives each window that still has a gap more nodes, if that would help, or else merges it with a neighbour.
void Refinement::merge_windows() {
  if (windows_.size() == 1) {
    is_finished_ = !windows_.front().retry();
    return;
  }
  std::vector<std::size_t> open;
  const double negligible = negligible_gap();
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (windows_[i].gap() > negligible) open.push_back(i);
  }
  // If no window has a gap of its own, the gap comes from their boundaries or from the relaxation's inaccuracy. All
  // windows are then merged in pairs.
  const bool all_join = open.empty();
  for (std::size_t i = 0; all_join && i + 1 < windows_.size(); i += 2) open.push_back(i);
  std::ranges::stable_sort(open, std::greater(), [&](std::size_t i) { return windows_[i].gap(); });

  enum class Role { stays, leads, follows };
  std::vector<Role> roles(windows_.size(), Role::stays);
  for (const std::size_t i : open) {
    if (!all_join && windows_[i].retry()) continue;
    const bool joins_earlier =
        !all_join && i > 0 && (i + 1 == windows_.size() || windows_[i].prefers_earlier_neighbour());
    const std::size_t leader = joins_earlier ? i - 1 : i;
    if (roles[leader] != Role::stays || roles[leader + 1] != Role::stays) continue;
    roles[leader] = Role::leads;
    roles[leader + 1] = Role::follows;
  }
  std::vector<Window> merged;
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (roles[i] == Role::stays) merged.push_back(std::move(windows_[i]));
    if (roles[i] == Role::leads) merged.emplace_back(windows_[i], windows_[i + 1]);
  }
  windows_ = std::move(merged);
}

}  // namespace gridfront::detail
