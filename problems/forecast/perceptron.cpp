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

/// The two weight matrices within one array.
template <class Number>
auto layers_in(Number* weights, std::size_t inputs, std::size_t hidden, std::size_t outputs) {
  const auto index = [](std::size_t count) { return static_cast<Eigen::Index>(count); };
  return std::pair(Eigen::MatrixXd::Map(weights, index(hidden), index(inputs + 1)),
                   Eigen::MatrixXd::Map(weights + hidden * (inputs + 1), index(outputs), index(hidden + 1)));
}

Eigen::VectorXd activated(const Eigen::VectorXd& sums) {
  return with_bias(sums.array() / (1 + sums.array().abs()));
}

}  // namespace

Perceptron::Perceptron(std::size_t inputs, std::size_t hidden, std::size_t outputs, RandomStream& random)
    : inputs_(inputs), hidden_(hidden), outputs_(outputs), weights_(hidden * (inputs + 1) + outputs * (hidden + 1)) {
  for (double& weight : weights_) weight = random.uniform(-0.1, 0.1);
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
    auto [by_first, by_second] = layers_in(gradient->data(), inputs_, hidden_, outputs_);
    const Eigen::VectorXd blame =
        second.leftCols(sums.size()).transpose().lazyProduct(error).array() / (1 + sums.array().abs()).square();
    by_second += 2 * share * error.lazyProduct(hidden.transpose());
    by_first += 2 * share * blame.lazyProduct(input.transpose());
  }
  return sum;
}

void Perceptron::train(std::span<const Example> examples, std::span<const Example> held_out) {
  constexpr int epochs = 400;
  constexpr double rate = 0.01;
  constexpr double decay = 1e-3;
  std::vector<double> best = weights_;
  double least_loss = loss(held_out);
  std::vector<double> gradient;
  std::vector<double> means(weights_.size());
  std::vector<double> squares(weights_.size());
  double mean_weight = 0;
  double square_weight = 0;
  for (int epoch = 0; epoch < epochs; ++epoch) {
    static_cast<void>(loss(examples, &gradient));
    mean_weight += 0.1 * (1 - mean_weight);
    square_weight += 0.001 * (1 - square_weight);
    for (std::size_t i = 0; i < weights_.size(); ++i) {
      const double slope = gradient[i] + decay * weights_[i];
      means[i] += 0.1 * (slope - means[i]);
      squares[i] += 0.001 * (slope * slope - squares[i]);
      weights_[i] -= rate * means[i] / mean_weight / (std::sqrt(squares[i] / square_weight) + 1e-8);
    }
    if (const double now = loss(held_out); now < least_loss) std::tie(least_loss, best) = std::pair(now, weights_);
  }
  weights_ = std::move(best);
}

}  // namespace gridfront::detail::problems
