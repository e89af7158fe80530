#include "gridfront/algorithms/random.hpp"

#include "gridfront/algorithms/operators/mutation.hpp"
#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/framework/registry.hpp"
#include "gridfront/framework/search/local_search_stage.hpp"

namespace gridfront::detail::algorithms {
namespace {

class RandomSearch final : public Algorithm {
 public:
  RandomSearch(const Config& options, SearchSpace space)
      : space_(std::move(space)), size_(options["population"].count()) {}

  [[nodiscard]] std::size_t batch_size() const override { return size_; }
  void ask(const AskContext& /*turn*/, RandomStream& random, std::span<double> variables) override {
    operators::sample_uniformly(space_, random, variables);
  }
  void tell(const Population& /*batch*/, RandomStream& /*random*/) override {}
  [[nodiscard]] AlgorithmState save() const override { return {}; }
  void restore(const AlgorithmState& /*state*/) override {}

 private:
  SearchSpace space_;
  std::size_t size_;
};

}  // namespace

void register_random_search(Registry& registry) {
  registry.add_algorithm(
      Option::section("random", "Uniform random search, the floor for any comparison",
                      {population_option(), local_search_option(0)}),
      [](const Config& options, const SearchSpace& space) { return std::make_unique<RandomSearch>(options, space); });
}

}  // namespace gridfront::detail::algorithms
