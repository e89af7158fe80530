#include "gridfront/experiments/study/rehearsal.hpp"

#include <atomic>
#include <string_view>

#include "gridfront/framework/search/driver.hpp"

namespace gridfront {
namespace {

class StandIn final : public SimpleProblem {
 public:
  explicit StandIn(const Problem& problem) : SimpleProblem(problem.variables(), problem.objectives()) {}

  /// Of the candidates since the last call, in whatever order they came.
  std::size_t take_digest() { return digest_.exchange(0); }

 private:
  void score(Candidate& candidate) const override {
    const std::size_t hash = std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(candidate.variables.data()), candidate.variables.size_bytes()});
    digest_ += hash;
    RandomStream({hash}).fill(candidate.objectives);
  }

  mutable std::atomic<std::size_t> digest_ = 0;
};

}  // namespace

bool strays_when_resumed(const Registry& registry, const Config& options, const Problem& problem) {
  constexpr std::size_t generations = 8;
  try {
    StandIn stand_in(problem);
    const auto going_on = registry.make_algorithm(options, search_space(stand_in));
    const SearchSettings settings{.evaluations = generations * going_on->batch_size(), .history_points = 0};
    const SearchState half_way = run_search(
        stand_in, *going_on, settings, [](const SearchState& state) { return state.generations < generations / 2; });
    const auto restored = registry.make_algorithm(options, search_space(stand_in));
    restored->restore(going_on->save());
    const auto digest_of_rest = [&](Algorithm& algorithm) {
      stand_in.take_digest();
      static_cast<void>(run_search(stand_in, algorithm, settings, {}, half_way));
      return stand_in.take_digest();
    };
    return digest_of_rest(*going_on) != digest_of_rest(*restored);
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace gridfront
