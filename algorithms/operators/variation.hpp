#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/algorithm.hpp"
#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::algorithms {

/// The `population` option, the same for every algorithm.
[[nodiscard]] Option population_option();

/// Deb's polynomial mutation, within the bounds. An integer variable that mutates moves by at least 1.
class Mutation {
 public:
  [[nodiscard]] static std::vector<Option> options();
  Mutation(const Config& options, const SearchSpace& space);

  void apply(const SearchSpace& space, RandomStream& random, std::span<double> variables) const;

 private:
  double rate_;
  double index_;
};

/// Makes a child by simulated binary crossover and then mutation.
class Breeder {
 public:
  [[nodiscard]] static std::vector<Option> options();
  Breeder(const Config& options, const SearchSpace& space);

  void breed(const SearchSpace& space, const Solution& mother, const Solution& father, RandomStream& random,
             std::span<double> child) const;

 private:
  double crossover_rate_;
  double crossover_index_;
  Mutation mutation_;
};

}  // namespace gridfront::detail::algorithms
