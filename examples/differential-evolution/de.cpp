// A new algorithm: differential evolution (rand/1/bin), with NSGA-II's choice of survivors.

#include <gridfront/gridfront.hpp>

using namespace gridfront;

class DifferentialEvolution final : public Algorithm {
 public:
  DifferentialEvolution(const Config& options, SearchSpace space)
      : space_(std::move(space)),
        size_(options["population"].count()),
        weight_(options["weight"].number),
        crossover_rate_(options["crossover_rate"].number) {}

  std::size_t batch_size() const override { return size_; }

  // This is called on several threads at once, so it only reads. The search loop clips the child to the bounds.
  void ask(const AskContext& context, RandomStream& random, std::span<double> child) override {
    if (population_.empty()) return operators::sample_uniformly(space_, random, child);
    const std::vector<double>& own = population_[context.slot]->variables;
    const std::vector<double>& base = population_[random.index(size_)]->variables;
    const std::vector<double>& from = population_[random.index(size_)]->variables;
    const std::vector<double>& to = population_[random.index(size_)]->variables;
    const std::size_t always_changed = random.index(child.size());
    for (std::size_t i = 0; i < child.size(); ++i)
      child[i] = i == always_changed || random.chance(crossover_rate_) ? base[i] + weight_ * (to[i] - from[i]) : own[i];
  }

  void tell(const Population& batch, RandomStream& random) override {
    population_.insert(population_.end(), batch.begin(), batch.end());
    population_ = operators::select_by_rank_and_crowding(population_, size_, random);
  }

  AlgorithmState save() const override { return {.populations = {{"population", population_}}}; }
  void restore(const AlgorithmState& state) override { population_ = state.population("population", size_, size_); }

 private:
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
  registry.add_algorithm(Option::section("simple-de", "A simple differential evolution", keys),
                         [](const Config& options, const SearchSpace& space) {
                           return std::make_unique<DifferentialEvolution>(options, space);
                         });
}
