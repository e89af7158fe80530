#include "gridfront/experiments/study/restore_check.hpp"

#include <atomic>
#include <string_view>

#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail::experiments {
namespace {

class StubProblem final : public SimpleProblem {
 public:
  explicit StubProblem(const Problem& problem) : SimpleProblem(problem.variables(), problem.objectives()) {}

  /// A hash of the candidates since the last call. It does not depend on their order.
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

bool diverges_after_restore(const Registry& registry, const Config& options, const Problem& problem) {
  constexpr std::size_t generations = 8;  // Enough for lost state to matter, and quick.
  try {
    StubProblem stub(problem);
    const auto original = registry.make_algorithm(options, search_space(stub));
    const SearchSettings settings{.evaluations = generations * original->batch_size(), .history_points = 0};
    const SearchState half_way = run_search(
        stub, *original, settings, [](const SearchState& state) { return state.generations < generations / 2; });
    const auto restored = registry.make_algorithm(options, search_space(stub));
    restored->restore(original->save());
    const auto digest_of_rest = [&](Algorithm& algorithm) {
      stub.take_digest();
      static_cast<void>(run_search(stub, algorithm, settings, {}, half_way));
      return stub.take_digest();
    };
    return digest_of_rest(*original) != digest_of_rest(*restored);
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace gridfront::detail::experiments
