#include "gridfront/problems/forecast/perceptron.hpp"

#include <cmath>
#include <tuple>

#include <Eigen/Geometry>

namespace gridfront::detail::problems {
namespace {

Eigen::VectorXd with_bias(const Eigen::Ref<const Eigen::VectorXd>& values) {
  return values.homogeneous();
}

auto as_vector(std::span<const double> values) {
  return Eigen::VectorXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

/// Views one flat array as the weight matrices of the hidden layer and the output layer.
template <class Number>
auto layers_in(Number* weights, std::size_t inputs, std::size_t hidden, std::size_t outputs) {
  const auto index = [](std::size_t count) { return static_cast<Eigen::Index>(count); };
  return std::pair(Eigen::MatrixXd::Map(weights, index(hidden), index(inputs + 1)),
                   Eigen::MatrixXd::Map(weights + hidden * (inputs + 1), index(outputs), index(hidden + 1)));
}

/// Applies softsign, and appends the constant 1 that multiplies the next layer's biases.
Eigen::VectorXd activated(const Eigen::VectorXd& sums) {
  return with_bias(sums.array() / (1 + sums.array().abs()));
}

}  // namespace

Perceptron::Perceptron(std::size_t inputs, std::size_t hidden, std::size_t outputs, RandomStream& random)
    : inputs_(inputs), hidden_(hidden), outputs_(outputs), weights_(hidden * (inputs + 1) + outputs * (hidden + 1)) {
  // Small enough that the hidden units start unsaturated on standardised inputs.
  constexpr double max_initial_weight = 0.1;
  for (double& weight : weights_) weight = random.uniform(-max_initial_weight, max_initial_weight);
}

std::vector<double> Perceptron::predict(std::span<const double> input) const {
  const auto [first, second] = layers_in(weights_.data(), inputs_, hidden_, outputs_);
  const Eigen::VectorXd output = second.lazyProduct(activated(first.lazyProduct(with_bias(as_vector(input)))));
  return {output.begin(), output.end()};
}

double Perceptron::loss(std::span<const Example> examples, std::vector<double>* gradient) const {
  const auto [first, second] = layers_in(weights_.data(), inputs_, hidden_, outputs_);
  const double share = 1 / static_cast<double>(examples.size() * outputs_);
  if (gradient != nullptr) gradient->assign(weights_.size(), 0);
  double sum = 0;
  for (const Example& example : examples) {
    const Eigen::VectorXd input = with_bias(as_vector(example.input));
    const Eigen::VectorXd sums = first.lazyProduct(input);
    const Eigen::VectorXd hidden = activated(sums);
    const Eigen::VectorXd error = second.lazyProduct(hidden) - as_vector(example.target);
    sum += share * error.squaredNorm();
    if (gradient == nullptr) continue;
    auto [first_gradient, second_gradient] = layers_in(gradient->data(), inputs_, hidden_, outputs_);
    const Eigen::VectorXd hidden_error =
        second.leftCols(sums.size()).transpose().lazyProduct(error).array() / (1 + sums.array().abs()).square();
    second_gradient += 2 * share * error.lazyProduct(hidden.transpose());
    first_gradient += 2 * share * hidden_error.lazyProduct(input.transpose());
  }
  return sum;
}

void Perceptron::train(std::span<const Example> examples, std::span<const Example> held_out) {
  // Heuristic choices. More epochs only cost time, since the best weights are kept. The L2 penalty limits overfitting.
  constexpr int epochs = 400;
  constexpr double learning_rate = 0.01;
  constexpr double weight_decay = 1e-3;
  // Adam's published defaults: 1 - beta1, 1 - beta2 and epsilon.
  constexpr double first_moment_rate = 0.1;
  constexpr double second_moment_rate = 0.001;
  constexpr double epsilon = 1e-8;
  std::vector<double> best = weights_;
  double best_loss = loss(held_out);
  std::vector<double> gradient;
  std::vector<double> first_moments(weights_.size());
  std::vector<double> second_moments(weights_.size());
  // Adam's bias corrections, 1 - beta1^t and 1 - beta2^t.
  double first_correction = 0;
  double second_correction = 0;
  for (int epoch = 0; epoch < epochs; ++epoch) {
    static_cast<void>(loss(examples, &gradient));
    first_correction += first_moment_rate * (1 - first_correction);
    second_correction += second_moment_rate * (1 - second_correction);
    for (std::size_t i = 0; i < weights_.size(); ++i) {
      const double slope = gradient[i] + weight_decay * weights_[i];
      first_moments[i] += first_moment_rate * (slope - first_moments[i]);
      second_moments[i] += second_moment_rate * (slope * slope - second_moments[i]);
      weights_[i] -= learning_rate * first_moments[i] / first_correction /
                     (std::sqrt(second_moments[i] / second_correction) + epsilon);
    }
    if (const double held_out_loss = loss(held_out); held_out_loss < best_loss)
      std::tie(best_loss, best) = std::pair(held_out_loss, weights_);
  }
  weights_ = std::move(best);
}

}  // namespace gridfront::detail::problems
