#include <set>

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

constexpr std::size_t universe_count = 8;
constexpr std::size_t gene_count = 400;

/// One generation's candidates, with bounds from `lower` to `lower` + 100. Every gene of universe (individual) n is
/// `lower` + 10 (n + 1), so a candidate shows where its genes came from. `lower` is subtracted from the results.
std::vector<std::vector<double>> candidates_of(const std::string& options, const std::vector<Costs>& costs,
                                               double progress, double lower = 0) {
  const SearchSpace space{std::vector(gene_count, lower), std::vector(gene_count, lower + 100),
                          std::vector(gene_count, false), 2};
  const auto momvo = algorithm_of(fmt::format("{{type: momvo, population: {}, {}}}", universe_count, options), space);
  Population universes;
  for (std::size_t n = 0; n < universe_count; ++n) {
    universes.push_back(solution(costs[n], 0, std::vector(gene_count, lower + 10 * static_cast<double>(n + 1))));
  }
  RandomStream selection({1, Purpose::selection});
  momvo->tell(universes, selection);

  std::vector<std::vector<double>> candidates(universe_count, std::vector<double>(gene_count));
  for (std::uint32_t slot = 0; slot < universe_count; ++slot) {
    RandomStream random({1, Purpose::variation, 1, slot});
    momvo->ask({slot, progress}, random, candidates[slot]);
    REQUIRE(std::ranges::all_of(candidates[slot], [](double gene) { return std::isfinite(gene); }));
    for (double& gene : candidates[slot]) gene -= lower;
  }
  return candidates;
}

/// Universe 2 is best in the first objective and 5 in the second; the others are dominated.
std::vector<Costs> ranked_costs() {
  return {{4, 6}, {6, 7}, {1, 5}, {7, 8}, {8, 9}, {3, 1}, {9, 10}, {10, 11}};
}

std::set<double> sources(const std::vector<double>& candidate) {
  return {candidate.begin(), candidate.end()};
}

TEST_CASE("momvo: only the published variant depends on a shift of the bounds") {
  for (const bool published : {false, true}) {
    const std::string variant = published ? "variant: published" : "variant: corrected";
    const auto at_zero = candidates_of(variant, ranked_costs(), 0.5);
    const auto shifted = candidates_of(variant, ranked_costs(), 0.5, 1000);
    double largest = 0;
    for (std::size_t i = 0; i < gene_count; ++i) largest = std::max(largest, std::abs(at_zero[3][i] - shifted[3][i]));
    // Halfway, the travelling distance rate is 1 - 0.5^(1/6), and the published step is longer by that times the lower
    // bound.
    CHECK(largest == near(published ? 109.10128186 : 0, 1e-9));
  }
}

TEST_CASE("momvo: the share of wormholes and their reach follow the schedule") {
  const std::vector<Costs> one_leader = {{1, 1}, {2, 2}, {3, 3}, {4, 4}, {5, 5}, {6, 6}, {7, 7}, {8, 8}};
  std::size_t jumps = 0;
  double farthest = 0;
  for (const std::vector<double>& candidate : candidates_of("variant: corrected", one_leader, 0.25)) {
    for (const double gene : candidate) {
      if (std::fmod(gene, 10) == 0) continue;
      ++jumps;
      farthest = std::max(farthest, std::abs(gene - 10));
    }
  }
  CHECK(static_cast<double>(jumps) / (universe_count * gene_count) == Approx(0.2 + 0.8 * 0.25).margin(0.03));
  CHECK(farthest == Approx(100 * (1 - std::pow(0.25, 1.0 / 6))).margin(0.2));
}

TEST_CASE("momvo: the published exchange has one donor and depends on units") {
  const std::string no_wormholes = "wormhole_start: 0, wormhole_end: 0, variant: ";
  std::vector<Costs> rescaled = ranked_costs();
  for (Costs& costs : rescaled) costs[1] *= 1000;

  const auto published = candidates_of(no_wormholes + "published", ranked_costs(), 0.5);
  CHECK(sources(published[0]) == std::set{30.0});
  CHECK(sources(published[7]) == std::set{30.0, 80.0});
  CHECK(candidates_of(no_wormholes + "published", rescaled, 0.5) != published);

  const auto corrected = candidates_of(no_wormholes + "corrected", ranked_costs(), 0.5);
  CHECK(sources(corrected[2]) == std::set{30.0});
  CHECK(sources(corrected[5]) == std::set{60.0});
  CHECK(sources(corrected[7]).size() == universe_count);
  CHECK(std::ranges::count(corrected[7], 60.0) > std::ranges::count(corrected[7], 70.0));
  CHECK(candidates_of(no_wormholes + "corrected", rescaled, 0.5) == corrected);
}

TEST_CASE("momvo: the published variant has one leader a generation and the corrected one a leader for each universe") {
  for (const bool published : {false, true}) {
    // At the end every gene jumps, and lands on its leader.
    const auto last = candidates_of(published ? "variant: published" : "variant: corrected", ranked_costs(), 1);
    std::set<double> leaders;
    for (std::size_t slot = 1; slot < universe_count; ++slot) leaders.merge(sources(last[slot]));
    CHECK(leaders.size() == (published ? 1 : 2));
  }
}

}  // namespace
}  // namespace gridfront::testing
