#include "gridfront/algorithms/nsga2.hpp"

#include "gridfront/algorithms/operators/mutation.hpp"
#include "gridfront/algorithms/operators/selection.hpp"
#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {
namespace {

class Nsga2 final : public Algorithm {
 public:
  Nsga2(const Config& options, const SearchSpace& space)
      : space_(space), size_(options["population"].count()), variation_(options, space) {}

  [[nodiscard]] std::size_t batch_size() const override { return size_; }

  void ask(const AskContext& /*turn*/, RandomStream& random, std::span<double> variables) override {
    if (population_.empty()) return operators::sample_uniformly(space_, random, variables);
    const Solution& mother = pick_parent(random);
    const Solution& father = pick_parent(random);
    variation_.make_child(space_, mother, father, random, variables);
  }

  void tell(const Population& batch, RandomStream& random) override {
    population_.insert(population_.end(), batch.begin(), batch.end());
    population_ = operators::select_by_rank_and_crowding(std::move(population_), size_, random);
  }

  [[nodiscard]] AlgorithmState save() const override { return {.populations = {{"population", population_}}}; }
  void restore(const AlgorithmState& state) override { population_ = state.population("population", size_, size_); }

 private:
  const Solution& pick_parent(RandomStream& random) const {
    constexpr std::size_t tournament_size = 2;  // NSGA-II specifies binary tournaments.
    return *population_[operators::tournament_selection(population_.size(), tournament_size, random, std::less{})];
  }

  SearchSpace space_;
  std::size_t size_;
  Variation variation_;
  Population population_;  ///< Sorted best first, so the crowded comparison only has to compare indices.
};

}  // namespace

void register_nsga2(Registry& registry) {
  std::vector<Option> keys = Variation::options();
  keys.insert(keys.begin(), population_option());
  registry.add_algorithm(
      Option::section("nsga2", "Non-dominated sorting genetic algorithm II", std::move(keys)),
      [](const Config& options, const SearchSpace& space) { return std::make_unique<Nsga2>(options, space); });
}

}  // namespace gridfront::detail::algorithms
