// A new algorithm: differential evolution (rand/1/bin), with NSGA-II's choice of survivors.

#include <algorithm>
#include <numeric>

#include <gridfront/framework/pareto/dominance.hpp>
#include <gridfront/framework/plugin.hpp>

using namespace gridfront;

class DifferentialEvolution final : public Algorithm {
 public:
  DifferentialEvolution(const Config& options, SearchSpace space)
      : space_(std::move(space)),
        size_(options["population"].count()),
        weight_(options["weight"].number),
        crossover_rate_(options["crossover_rate"].number) {}

  std::size_t batch_size() const override { return size_; }

  // Slots are asked for on several threads at once, so this only reads. The driver clips the result to the bounds.
  void ask(const AskContext& context, RandomStream& random, std::span<double> child) override {
    if (population_.empty()) {
      for (std::size_t i = 0; i < child.size(); ++i) child[i] = random.uniform(space_.lower[i], space_.upper[i]);
      return;
    }
    const std::vector<double>& own = population_[context.slot]->variables;
    const std::vector<double>& base = population_[random.index(size_)]->variables;
    const std::vector<double>& from = population_[random.index(size_)]->variables;
    const std::vector<double>& to = population_[random.index(size_)]->variables;
    const std::size_t surely = random.index(child.size());
    for (std::size_t i = 0; i < child.size(); ++i)
      child[i] = i == surely || random.chance(crossover_rate_) ? base[i] + weight_ * (to[i] - from[i]) : own[i];
  }

  void tell(const Population& batch, RandomStream& /*random*/) override {
    population_.insert(population_.end(), batch.begin(), batch.end());
    population_ = survivors(population_, size_);
  }

  AlgorithmState save() const override { return {.populations = {{"population", population_}}}; }
  void restore(const AlgorithmState& state) override { population_ = state.population("population", size_, size_); }

 private:
  /// The best `count` by Pareto rank; of the last front that fits, the least crowded.
  static Population survivors(const Population& pool, std::size_t count) {
    Population kept;
    for (const std::vector<std::size_t>& indices : sort_into_fronts(pool)) {
      Population front;
      for (const std::size_t index : indices) front.push_back(pool[index]);
      const std::vector<double> room = crowding_distances(front);
      std::vector<std::size_t> order(front.size());
      std::iota(order.begin(), order.end(), 0);
      std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return room[a] > room[b]; });
      for (std::size_t i = 0; i < order.size() && kept.size() < count; ++i) kept.push_back(front[order[i]]);
    }
    return kept;
  }

  SearchSpace space_;
  std::size_t size_;
  double weight_;
  double crossover_rate_;
  Population population_;
};

GRIDFRONT_PLUGIN(registry) {
  const std::vector<Option> keys = {
      Option::integer("population", "Candidates a generation").between(4, 20000).or_default(100),
      Option::number("weight", "Of the difference between two members").between(0, 2).or_default(0.5),
      Option::number("crossover_rate", "Share of the variables that change").between(0, 1).or_default(0.3)};
  registry.add_algorithm(Option::section("de", "Differential evolution", keys),
                         [](const Config& options, const SearchSpace& space) {
                           return std::make_unique<DifferentialEvolution>(options, space);
                         });
}
