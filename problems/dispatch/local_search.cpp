#include "gridfront/problems/dispatch/local_search.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/solution.hpp"
#include "gridfront/problems/dispatch/aim.hpp"
#include "gridfront/problems/dispatch/store_moves.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

constexpr double first_reach_hours = 48;
constexpr int most_trades_a_step = 4;
/// A pass that gains less of the ranges is the last.
constexpr double least_gain_of_pass = 3e-4;

// Work, in steps priced.
constexpr double work_of_measure = 3;
constexpr double work_of_trial = 4;
constexpr double work_of_level = 1.0 / 16;  ///< Looking at one, or moving it.

/// Goes through one store's steps, and pairs each with the best earlier step that it could trade with.
class Shifter {
 public:
  Shifter(const Plant& plant, const Fleet& fleet, std::size_t store, std::span<double> schedule_kw, Aim& aim,
          double& work_left)
      : moves_(plant, fleet, store, schedule_kw),
        aim_(aim),
        work_left_(work_left),
        steps_(plant.horizon.steps),
        tolerance_(1000 * moves_.store().level_tolerance()) {
    for (std::vector<double>* each : {&rooms_[down], &rooms_[up], &kept_, &needed_}) each->reserve(steps_ + 1);
    const Store& design = moves_.store();
    double level = design.initial;
    for (std::size_t step = 0; step < steps_; ++step) {
      level = design.retention * level + design.level_change(moves_.kw(step));
      const Range levels = design.levels_after(fleet.bus[step].closes_cycle);
      rooms_[down].push_back(level - levels.low);
      rooms_[up].push_back(levels.high - level);
    }
    for (double kept = 1; kept_.size() <= steps_ && kept > 1e-6; kept *= design.retention) {
      kept_.push_back(kept);
      needed_.push_back(1 / kept);
    }
    work_left_ -= work_of_measure * static_cast<double>(steps_);
  }

  /// Passes go on for as long as they pay. Near partners cost less to try and clear gains give more, so they come
  /// first.
  void run(std::size_t first_reach) {
    for (std::size_t reach = first_reach; work_left_ > 0; reach = std::min(4 * reach, steps_ + 1)) {
      const double before = aim_.gain();
      pass(reach);
      if (aim_.gain() - before < least_gain_of_pass && margin_ == last_margin) return;
      margin_ = std::max(margin_ / 5, last_margin);
    }
  }

 private:
  static constexpr double last_margin = 0.002;

  /// The earlier steps that could go one way, the cheapest first. One that is dearer than a later one is of no use.
  struct Partners {
    struct Entry {
      std::size_t step = 0;
      double price = 0;  ///< When it was last looked at.
    };

    std::vector<Entry> entries;
    std::size_t first = 0;

    [[nodiscard]] bool empty() const { return first == entries.size(); }
    void clear() {
      entries.clear();
      first = 0;
    }
    void drop_before(std::size_t step) {
      while (!empty() && entries[first].step < step) ++first;
    }
  };

  void pass(std::size_t reach) {
    reach_ = std::min(reach, kept_.size() - 1);
    for (Partners& partners : partners_) partners.clear();
    for (std::size_t step = 0; step <= steps_ && --work_left_ > 0; ++step) {
      std::array prices = {price(step, down), price(step, up)};
      for (const Way way : {down, up}) {
        for (int tries = 0; tries < most_trades_a_step && looks_gainful(step, way, prices[opposite(way)]); ++tries) {
          if (!trade(step, way)) break;
          prices = {price(step, down), price(step, up)};
        }
      }
      for (const Way way : {down, up}) enlist(step, way, prices[way]);
    }
  }

  [[nodiscard]] double price(std::size_t step, Way way) const {
    const Stretch& stretch = moves_.stretch(step, way);
    return stretch.length > 0 ? aim_.price_of(stretch.per_level) : infinity;
  }
  /// For a unit of level as it arrives at a later step.
  [[nodiscard]] double price_at(std::size_t later, const Partners::Entry& entry) const {
    return entry.price * needed_[later - entry.step];
  }

  void enlist(std::size_t step, Way way, double own_price) {
    Partners& partners = partners_[way];
    if (step == steps_ || rooms_[way][step] <= tolerance_) return partners.clear();
    while (!partners.empty() && price_at(step, partners.entries.back()) >= own_price) partners.entries.pop_back();
    if (own_price < infinity) partners.entries.push_back({step, own_price});
    if (step >= reach_) partners.drop_before(step + 1 - reach_);
  }

  /// With the best earlier step going `way`, and this one the opposite way at its price.
  [[nodiscard]] bool looks_gainful(std::size_t step, Way way, double here) const {
    const Partners& partners = partners_[way];
    if (partners.empty()) return false;
    const double there = price_at(step, partners.entries[partners.first]);
    return there + here < -margin_ * (std::abs(there) + std::abs(here));
  }

  /// Returns whether another try may succeed.
  bool trade(std::size_t step, Way way) {
    Partners& partners = partners_[way];
    Partners::Entry& best = partners.entries[partners.first];
    best.price = price(best.step, way);
    if (!looks_gainful(step, way, price(step, opposite(way)))) return false;

    const bool has_shifted = shift(best.step, step, way);
    if (!has_shifted && moves_.stretch(step, opposite(way)).is_leap) return false;
    best.price = price(best.step, way);
    const std::size_t next = partners.first + 1;
    const bool is_outdone =
        next < partners.entries.size() && price_at(step, partners.entries[next]) <= price_at(step, best);
    if (!has_shifted || is_outdone || best.price == infinity) partners.drop_before(best.step + 1);
    return true;
  }

  /// The most that the level may move from `earlier` on, and the last step that holds it to that.
  [[nodiscard]] std::pair<double, std::size_t> room_between(std::size_t earlier, std::size_t later, Way way) const {
    std::pair<double, std::size_t> least(infinity, earlier);
    for (std::size_t step = earlier; step < later; ++step) {
      const double room = rooms_[way][step] * needed_[step - earlier];
      if (room <= least.first) least = {room, step};
    }
    return least;
  }

  bool shift(std::size_t earlier, std::size_t later, Way way) {
    const double work = work_of_trial + 2 * work_of_measure + 2 * work_of_level * static_cast<double>(later - earlier);
    work_left_ -= work;
    if (work_left_ < 0) return false;
    const Stretch& first = moves_.stretch(earlier, way);
    const Stretch& second = moves_.stretch(later, opposite(way));
    const double second_length = second.length * needed_[later - earlier];
    const auto [room, tightest] = room_between(earlier, later, way);
    const double length = first.is_leap || second.is_leap
                              ? std::max(first.is_leap ? first.length : 0, second.is_leap ? second_length : 0)
                              : std::min({first.length, second_length, room});
    if (room <= tolerance_) partners_[way].drop_before(tightest + 1);
    if (room <= tolerance_ || length > room) return false;
    if (!change_powers(earlier, moves_.moved_kw(earlier, way, length), later,
                       moves_.moved_kw(later, opposite(way), length * kept_[later - earlier])))
      return false;

    for (std::size_t step = earlier; step < later; ++step) {
      rooms_[way][step] -= length * kept_[step - earlier];
      rooms_[opposite(way)][step] += length * kept_[step - earlier];
    }
    if (length == room) partners_[way].drop_before(tightest + 1);
    return true;
  }

  /// Only if both can run so, and it pays.
  bool change_powers(std::size_t earlier, std::optional<double> earlier_kw, std::size_t later,
                     std::optional<double> later_kw) {
    if (!earlier_kw || !later_kw) return false;
    const std::array before_kw = {moves_.kw(earlier), later < steps_ ? moves_.kw(later) : 0};
    Tally change = moves_.set_kw(earlier, *earlier_kw);
    change.add(1, moves_.set_kw(later, *later_kw));
    if (aim_.price_of(change) >= 0) {
      moves_.set_kw(earlier, before_kw[0]);
      moves_.set_kw(later, before_kw[1]);
      return false;
    }
    aim_.note(change);
    moves_.measure(earlier);
    moves_.measure(later);
    return true;
  }

  StoreMoves moves_;
  Aim& aim_;
  double& work_left_;
  std::size_t steps_;
  double tolerance_;
  std::array<std::vector<double>, 2> rooms_;  ///< How far the level after each step could move either way.
  std::vector<double> kept_;                  ///< The share of a level that is left after so many steps.
  std::vector<double> needed_;                ///< 1 over that.
  std::array<Partners, 2> partners_;
  std::size_t reach_ = 0;
  double margin_ = 0.02;  ///< What a trade must gain, as a share of its two prices.
};

}  // namespace

std::size_t min_local_search_evaluations_for(const Fleet& fleet) {
  return std::min(2 + 12 * fleet.stores.size(), LocalSearchRequest::max_evaluations);
}

void polish_schedule(const Plant& plant, const Fleet& fleet, const std::vector<Goal>& goals,
                     const LocalSearchRequest& polish, const Scores& before, std::span<double> schedule_kw) {
  const auto steps = static_cast<double>(plant.horizon.steps);
  const std::size_t stores = fleet.stores.size();
  Aim aim(goals, polish.weights, before, plant.horizon.steps);
  double work_left = (static_cast<double>(polish.evaluations) - 2) * steps;
  // Several stores take turns, twice if there is enough for that, as each changes what the others should do.
  const std::size_t turns =
      stores * (stores > 1 && polish.evaluations >= 2 * min_local_search_evaluations_for(fleet) ? 2 : 1);
  for (std::size_t turn = 0; turn < turns; ++turn) {
    double allowed = work_left / static_cast<double>(turns - turn);
    if (allowed <= work_of_measure * steps) return;
    work_left -= allowed;
    Shifter(plant, fleet, turn % stores, schedule_kw, aim, allowed)
        .run(static_cast<std::size_t>(std::ceil(first_reach_hours / plant.horizon.step_hours())));
    work_left += allowed;
  }
}

}  // namespace gridfront::detail::problems::dispatch
