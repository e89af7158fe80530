// The small neural network behind DayAheadForecast (day_ahead.hpp), which predicts a day's values from the day before.
#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

/// A multilayer perceptron with one hidden layer and linear outputs, which the day-ahead forecast uses for regression.
/// The activation is softsign, x / (1 + |x|). It needs no function from the maths library, so training gives
/// bit-identical weights on every platform.
class Perceptron {
 public:
  struct Example {
    std::vector<double> input;
    std::vector<double> target;
  };

  /// The first three arguments are the sizes of the layers. The weights start small and random.
  Perceptron(std::size_t inputs, std::size_t hidden, std::size_t outputs, RandomStream& random);

  [[nodiscard]] std::vector<double> predict(std::span<const double> input) const;

  /// Returns the mean square error over the examples and outputs. If `gradient` is not null, it receives the derivative
  /// with respect to each weight, by back-propagation.
  [[nodiscard]] double loss(std::span<const Example> examples, std::vector<double>* gradient = nullptr) const;

  /// Trains by full-batch Adam (Kingma and Ba, 2015) with an L2 penalty. It keeps the weights from the epoch with the
  /// lowest loss on `held_out`, which is a form of early stopping.
  void train(std::span<const Example> examples, std::span<const Example> held_out);

  /// The hidden layer's weight matrix and then the output layer's. Each is column-major, with the biases last.
  [[nodiscard]] std::span<double> weights() { return weights_; }

 private:
  std::size_t inputs_;
  std::size_t hidden_;
  std::size_t outputs_;
  std::vector<double> weights_;
};

}  // namespace gridfront::detail::problems
