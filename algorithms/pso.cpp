#include "gridfront/algorithms/pso.hpp"

#include <cmath>

#include <Eigen/Core>

#include "gridfront/algorithms/operators/mutation.hpp"
#include "gridfront/algorithms/operators/selection.hpp"
#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/framework/pareto/archive.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {
namespace {

auto as_array(std::span<const double> values) {
  return Eigen::ArrayXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

/// Clerc and Kennedy's constriction factor for a sum of acceleration coefficients above 4, but without their absolute
/// value. The result is then negative, which is how SMPSO uses it. Single-objective PSO negates it.
double constriction(double accelerations) {
  if (accelerations <= 4) return 1;
  return 2 / (2 - accelerations - std::sqrt(accelerations * accelerations - 4 * accelerations));
}

class ParticleSwarm final : public Algorithm {
 public:
  ParticleSwarm(const Config& options, const SearchSpace& space)
      : space_(space),
        size_(options["population"].count()),
        acceleration_(options["acceleration"].number),
        inertia_(options["inertia"].number),
        mutated_share_(options["mutated_share"].number),
        mutation_(options, space),
        velocities_(Eigen::ArrayXXd::Zero(static_cast<Eigen::Index>(space.size()), static_cast<Eigen::Index>(size_))) {}

  [[nodiscard]] std::size_t batch_size() const override { return size_; }

  void ask(const AskContext& context, RandomStream& random, std::span<double> variables) override {
    if (particles_.empty()) return operators::sample_uniformly(space_, random, variables);
    if (space_.objective_count == 1) {
      accelerate_constricted(context.slot, random);
      move(context.slot, variables);
    } else {
      accelerate_smpso(context.slot, random);
      move(context.slot, variables);
      if (random.chance(mutated_share_)) mutation_.apply(space_, random, variables);
    }
  }

  void tell(const Population& batch, RandomStream& random) override {
    if (particles_.empty()) particles_ = personal_bests_ = batch;
    for (std::size_t slot = 0; slot < batch.size(); ++slot) {
      particles_[slot] = batch[slot];
      if (!dominates(*personal_bests_[slot], *batch[slot])) personal_bests_[slot] = batch[slot];
    }
    leaders_.add(batch);
    leaders_.prune(size_, random);
    leader_distances_ = crowding_distances(leaders_.members());
  }

  [[nodiscard]] AlgorithmState save() const override {
    return {{{"particles", particles_}, {"personal_bests", personal_bests_}, {"leaders", leaders_.members()}},
            {{"velocities", std::vector<double>(velocities_.data(), velocities_.data() + velocities_.size())}}};
  }

  void restore(const AlgorithmState& state) override {
    particles_ = state.population("particles", size_, size_);
    personal_bests_ = state.population("personal_bests", size_, size_);
    leaders_ = Archive(state.population("leaders", 1, size_));
    leader_distances_ = crowding_distances(leaders_.members());
    velocities_ = Eigen::ArrayXXd::Map(state.array("velocities", size_ * space_.size()).data(), velocities_.rows(),
                                       velocities_.cols());
  }

 private:
  auto velocity(std::size_t slot) { return velocities_.col(static_cast<Eigen::Index>(slot)); }

  auto towards(const Solution& target, std::size_t slot) const {
    return as_array(target.variables) - as_array(particles_[slot]->variables);
  }

  void accelerate_constricted(std::size_t slot, RandomStream& random) {
    std::vector<double> draws(2 * space_.size());
    random.fill(draws);
    const auto cognitive_term = as_array(draws).head(velocities_.rows()) * towards(*personal_bests_[slot], slot);
    const auto social_term = as_array(draws).tail(velocities_.rows()) * towards(*leaders_.members().front(), slot);
    velocity(slot) =
        -constriction(2 * acceleration_) * (velocity(slot) + acceleration_ * (cognitive_term + social_term));
  }

  void accelerate_smpso(std::size_t slot, RandomStream& random) {
    // SMPSO picks a leader by binary tournament, and draws both acceleration coefficients from this range.
    constexpr std::size_t tournament_size = 2;
    constexpr double min_acceleration = 1.5;
    constexpr double max_acceleration = 2.5;
    const auto is_less_crowded = [&](std::size_t a, std::size_t b) {
      return leader_distances_[a] > leader_distances_[b];
    };
    const Solution& leader = *leaders_.members()[operators::tournament_selection(
        leader_distances_.size(), tournament_size, random, is_less_crowded)];
    const double cognitive = random.uniform(min_acceleration, max_acceleration);
    const double social = random.uniform(min_acceleration, max_acceleration);
    const double cognitive_term = cognitive * random.uniform();
    const double social_term = social * random.uniform();
    velocity(slot) = constriction(cognitive + social) *
                     (inertia_ * velocity(slot) + cognitive_term * towards(*personal_bests_[slot], slot) +
                      social_term * towards(leader, slot));
  }

  /// Limits the velocity and moves the particle. At a bound, the particle stops and that component of its velocity is
  /// reversed.
  void move(std::size_t slot, std::span<double> variables) {
    constexpr double max_speed = 0.5;  // As a share of each variable's range, as in SMPSO.
    const auto lower = as_array(space_.lower);
    const auto upper = as_array(space_.upper);
    auto position = Eigen::ArrayXd::Map(variables.data(), velocities_.rows());
    velocity(slot) = velocity(slot).max((lower - upper) * max_speed).min((upper - lower) * max_speed);
    position = as_array(particles_[slot]->variables) + velocity(slot);
    velocity(slot) = (position < lower || position > upper).select(-velocity(slot), velocity(slot));
    position = position.max(lower).min(upper);
  }

  SearchSpace space_;
  std::size_t size_;
  double acceleration_;
  double inertia_;
  double mutated_share_;
  Mutation mutation_;

  Population particles_;
  Population personal_bests_;
  Eigen::ArrayXXd velocities_;  ///< One column for each particle.
  Archive leaders_;
  std::vector<double> leader_distances_;
};

}  // namespace

void register_pso(Registry& registry) {
  std::vector<Option> keys = Mutation::options();
  keys.insert(
      keys.begin(),
      {population_option(),
       Option::number("acceleration", "One objective: pull of each best point").above(2).at_most(10).or_default(2.05),
       Option::number("inertia", "Several objectives: share of the velocity kept").between(0, 1).or_default(0.1),
       Option::number("mutated_share", "Several objectives: share of particles mutated")
           .between(0, 1)
           .or_default(0.15)});
  registry.add_algorithm(
      Option::section("pso", "Particle swarm: constricted for one objective, SMPSO for several", std::move(keys)),
      [](const Config& options, const SearchSpace& space) { return std::make_unique<ParticleSwarm>(options, space); });
}

}  // namespace gridfront::detail::algorithms
