#include "gridfront/algorithms/momvo.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridfront/algorithms/operators/mutation.hpp"
#include "gridfront/algorithms/operators/roulette.hpp"
#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/framework/pareto/archive.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/matrix.hpp"
#include "gridfront/framework/registry.hpp"
#include "gridfront/framework/simd/math.hpp"

namespace gridfront::detail::algorithms {
namespace {

/// The crowding of an archive: for each member, how many members, itself included, lie within the niche radius of it in
/// every objective.
class NicheCounts {
 public:
  explicit NicheCounts(const Population& members)
      : costs_(scaled_costs(members)), counts_(Eigen::ArrayXd::Ones(costs_.rows())) {
    for (Eigen::Index member = 0; member < costs_.rows(); ++member) {
      for_neighbours(member, 1, [&](Eigen::Index other) {
        ++counts_[member];
        ++counts_[other];
      });
    }
  }

  [[nodiscard]] const Eigen::ArrayXd& counts() const { return counts_; }

  /// Sets the member's count to 0, and lowers its neighbours' counts by one.
  void remove(Eigen::Index member) {
    counts_[member] = 0;
    for (const int direction : {-1, 1}) {
      for_neighbours(member, direction,
                     [&](Eigen::Index other) { counts_[other] = std::max(0.0, counts_[other] - 1); });
    }
  }

 private:
  /// As a share of the archive's range in each objective. It sets the scale at which crowding is seen.
  static constexpr double niche_radius = 1.0 / 20;

  /// An archive is sorted by its first cost, so the scan can end at the first member that is too far away in that cost.
  template <class Visit>
  void for_neighbours(Eigen::Index member, int direction, Visit visit) const {
    for (Eigen::Index other = member + direction; other >= 0 && other < costs_.rows(); other += direction) {
      if (std::abs(costs_(other, 0) - costs_(member, 0)) >= niche_radius) return;
      if ((costs_.row(other) - costs_.row(member)).abs().maxCoeff() < niche_radius) visit(other);
    }
  }

  Eigen::ArrayXXd costs_;
  Eigen::ArrayXd counts_;
};

Roulette roulette_on(const Eigen::ArrayXd& weights) {
  return Roulette({weights.begin(), weights.end()});
}

/// How the universes of one generation copy variables from each other (the paper's white and black holes).
struct Exchange {
  Roulette donors;            ///< Picks the universe that a variable is copied from.
  std::vector<double> rates;  ///< For each universe, the chance that a variable is replaced by a copy.
  std::size_t elite = 0;      ///< The best universe in the first objective; only for the published variant.
};

/// Bases the exchange on Pareto rank, so that neither the objectives' units nor their order matter.
Exchange corrected_exchange(const Population& universes) {
  const auto fronts = sort_into_fronts(universes);
  std::vector<double> donor_weights(universes.size());
  std::vector<double> rates(universes.size());
  for (std::size_t rank = 0; rank < fronts.size(); ++rank) {
    for (const std::size_t universe : fronts[rank]) {
      donor_weights[universe] = 1 / static_cast<double>(rank + 1);
      rates[universe] = static_cast<double>(rank) / static_cast<double>(fronts.size());
    }
  }
  return {Roulette(std::move(donor_weights)), std::move(rates)};
}

/// The exchange as the authors' MATLAB code performs it. The only donor is the best universe in the first objective.
/// Each objective's costs are sorted separately, and the rate of slot n is the first entry of row n over that row's
/// Euclidean norm. With one objective, as in their MVO, the norm is that of all the costs.
Exchange published_exchange(const Population& universes) {
  const auto size = static_cast<Eigen::Index>(universes.size());
  Eigen::ArrayXXd sorted(size, universes.front()->costs.size());
  for (Eigen::Index objective = 0; objective < sorted.cols(); ++objective) {
    for (Eigen::Index i = 0; i < size; ++i) sorted(i, objective) = universes[i]->costs[objective];
    std::sort(sorted.col(objective).begin(), sorted.col(objective).end());
  }
  const Eigen::ArrayXd squares = sorted.isFinite().select(sorted.square(), 0.0).rowwise().sum();
  const double total = std::accumulate(squares.begin(), squares.end(), 0.0);

  Exchange exchange;
  for (Eigen::Index i = 0; i < size; ++i) {
    const double length = std::sqrt(sorted.cols() == 1 ? total : squares[i]);
    exchange.rates.push_back(length > 0 ? std::clamp(sorted(i, 0) / length, 0.0, 1.0) : 0.0);
  }
  const auto first = std::ranges::min_element(
      universes, {}, [](const SolutionPtr& universe) { return std::pair(universe->violation, universe->costs[0]); });
  exchange.elite = static_cast<std::size_t>(first - universes.begin());
  std::vector<double> donor_weights(universes.size(), 0.0);
  donor_weights[exchange.elite] = 1;
  exchange.donors = Roulette(std::move(donor_weights));
  return exchange;
}

class Momvo final : public Algorithm {
 public:
  Momvo(const Config& options, SearchSpace space)
      : space_(std::move(space)),
        size_(options["population"].count()),
        archive_size_(options["leaders"].count()),
        published_(options["variant"].text == "published"),
        first_wormhole_rate_(options["wormhole_start"].number),
        last_wormhole_rate_(options["wormhole_end"].number),
        exploitation_(options["exploitation"].number) {}

  [[nodiscard]] std::size_t batch_size() const override { return size_; }

  void ask(const AskContext& context, RandomStream& random, std::span<double> variables) override {
    if (universes_.empty()) return operators::sample_uniformly(space_, random, variables);
    if (published_ && context.slot == 0) {
      std::ranges::copy(universes_[exchange_.elite]->variables, variables.begin());
      return;
    }
    const double wormhole_rate = first_wormhole_rate_ + (last_wormhole_rate_ - first_wormhole_rate_) * context.progress;
    const double travel_distance_rate = 1 - portable_pow(context.progress, 1 / exploitation_);
    const double exchange_rate = exchange_.rates[context.slot];
    const std::vector<double>& own = universes_[context.slot]->variables;
    const std::vector<double>& leader =
        archive_.members()[leaders_.pick(published_ ? shared_leader_draw_ : random.uniform())]->variables;

    // A wormhole would overwrite any exchange, so one draw chooses among wormhole, exchange and neither. A second draw
    // gives the length of the jump or picks the donor.
    const double exchange_limit = wormhole_rate + (1 - wormhole_rate) * exchange_rate;
    std::vector<double> choices(variables.size());
    random.fill(choices);
    random.fill(variables);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const double draw = variables[i];
      if (choices[i] < wormhole_rate) {
        const double step =
            travel_distance_rate * ((space_.upper[i] - space_.lower[i]) * draw + (published_ ? space_.lower[i] : 0));
        variables[i] = leader[i] + std::copysign(1.0, wormhole_rate / 2 - choices[i]) * step;
      } else {
        variables[i] = choices[i] < exchange_limit ? universes_[exchange_.donors.pick(draw)]->variables[i] : own[i];
      }
    }
  }

  void tell(const Population& batch, RandomStream& random) override {
    universes_ = batch;
    archive_.add(batch);
    prune_archive(random);
    shared_leader_draw_ = random.uniform();
    update_selection();
  }

  [[nodiscard]] AlgorithmState save() const override {
    return {{{"universes", universes_}, {"archive", archive_.members()}}, {{"leader_draw", {shared_leader_draw_}}}};
  }

  void restore(const AlgorithmState& state) override {
    universes_ = state.population("universes", size_, size_);
    archive_ = Archive(state.population("archive", 1, archive_size_));
    shared_leader_draw_ = state.array("leader_draw", 1).front();
    update_selection();
  }

 private:
  void prune_archive(RandomStream& random) {
    if (archive_.members().size() <= archive_size_) return;
    Population members = archive_.members();
    NicheCounts niches(members);
    for (std::size_t left = members.size(); left > archive_size_; --left) {
      const std::size_t dropped = roulette_on(niches.counts()).pick(random.uniform());
      niches.remove(static_cast<Eigen::Index>(dropped));
      members[dropped] = nullptr;
    }
    std::erase(members, nullptr);
    archive_ = Archive(std::move(members));
  }

  void update_selection() {
    leaders_ = roulette_on(NicheCounts(archive_.members()).counts().inverse());
    exchange_ = published_ ? published_exchange(universes_) : corrected_exchange(universes_);
  }

  SearchSpace space_;
  std::size_t size_;
  std::size_t archive_size_;
  bool published_;
  double first_wormhole_rate_;
  double last_wormhole_rate_;
  double exploitation_;

  Population universes_;
  Archive archive_;
  double shared_leader_draw_ = 0;  ///< The published variant has one leader for a whole generation.
  Roulette leaders_;
  Exchange exchange_;
};

}  // namespace

void register_momvo(Registry& registry) {
  std::vector<Option> keys = {
      population_option(),
      Option::choice("variant", "With the flaws of the authors' code mended, or as it runs", {"corrected", "published"})
          .or_default("corrected"),
      Option::integer("leaders", "Size of its own archive of leaders").between(1, 20000).or_default(100),
      Option::number("wormhole_start", "Chance of a jump to the leader, at the start").between(0, 1).or_default(0.2),
      Option::number("wormhole_end", "The same, at the end of the budget").between(0, 1).or_default(1),
      Option::number("exploitation", "The higher, the sooner the jumps shorten").above(0).or_default(6)};
  registry.add_algorithm(
      Option::section("momvo", "Multi-objective multi-verse optimiser", std::move(keys)),
      [](const Config& options, const SearchSpace& space) { return std::make_unique<Momvo>(options, space); });
}

}  // namespace gridfront::detail::algorithms
