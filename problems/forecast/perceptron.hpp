#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

/// A network with one hidden layer. Its activation, x / (1 + |x|), needs no library function, so it learns the same
/// bits everywhere.
class Perceptron {
 public:
  struct Example {
    std::vector<double> input;
    std::vector<double> target;
  };

  Perceptron(std::size_t inputs, std::size_t hidden, std::size_t outputs, RandomStream& random);

  [[nodiscard]] std::vector<double> predict(std::span<const double> input) const;

  /// The mean square error. `gradient`, if there is one, gets its derivative by each weight, by back-propagation.
  [[nodiscard]] double loss(std::span<const Example> examples, std::vector<double>* gradient = nullptr) const;

  /// By Adam, with weight decay. It keeps the weights that did best on `held_out`.
  void train(std::span<const Example> examples, std::span<const Example> held_out);

  /// The hidden layer's and then the output's, each with its biases last.
  [[nodiscard]] std::span<double> weights() { return weights_; }

 private:
  std::size_t inputs_;
  std::size_t hidden_;
  std::size_t outputs_;
  std::vector<double> weights_;
};

}  // namespace gridfront::detail::problems
