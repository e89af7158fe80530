#include <cmath>
#include <cstdlib>
#include <iostream>
#include <sstream>

#include <fmt/core.h>

#include "gridfront/experiments/process.hpp"
#include "gridfront/experiments/speed/suites.hpp"
#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/framework/capabilities.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/pareto/archive.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments::speed {
namespace {

constexpr double wanted_score = 0.95;

struct Entrant {
  std::string label;
  std::string name;
  std::string threads;
  bool polishes = false;

  std::vector<double> seconds = {};
  std::vector<double> seconds_to_score = {};
  std::vector<double> scores = {};
  double peak_mb = 0;
};

class Race {
 public:
  Race(std::string title, std::string config, std::vector<std::string> overrides, const BoundFront* bounds)
      : title_(std::move(title)), config_(std::move(config)), overrides_(std::move(overrides)), bounds_(bounds) {
    if (bounds != nullptr) entrants_.insert(entrants_.begin() + 2, {"gridfront, second stage", "gridfront", "2", true});
    if (python() != nullptr) entrants_.push_back({"pymoo", "pymoo", "2"});
  }

  /// The entrants take turns, so that a busy moment on the machine falls on both sides of a ratio. One that takes long
  /// sits out the later rounds.
  void run() {
    constexpr int rounds = 15;
    constexpr double enough_s = 20;
    for (int seed = 1; seed <= rounds; ++seed) {
      for (Entrant& entrant : entrants_) {
        if (!entrant.seconds.empty() && entrant.seconds.front() * (seed - 1) > enough_s) continue;
        const std::string output = start(entrant, seed, "unwatched");
        entrant.seconds.push_back(std::stod(output));
        entrant.peak_mb = std::max(entrant.peak_mb, std::stod(output.substr(output.rfind(':') + 1)) / 1000);
        if (bounds_ != nullptr && entrant.threads == "2" && seed <= 3) score(entrant, seed);
      }
    }
    print();
  }

 private:
  static const char* python() { return std::getenv("GRIDFRONT_PYMOO_PYTHON"); }

  [[nodiscard]] Case study() const { return StudySource(config_, overrides_, builtin_registry()).build(0); }

  [[nodiscard]] std::string start(const Entrant& entrant, int seed, const char* watching) const {
    const std::string self = std::filesystem::read_symlink("/proc/self/exe").string();
    std::vector<std::string> words = {self, "entrant", entrant.name};
    if (entrant.name == "pymoo") words = {python(), GRIDFRONT_PYMOO_ENTRANT, self};
    words.insert(words.end(), {entrant.threads, std::to_string(seed), watching, config_});
    words.insert(words.end(), overrides_.begin(), overrides_.end());
    words.emplace_back(entrant.polishes ? "algorithms=[nsga2]" : "algorithms=[{type: nsga2, polish: 0}]");
    const ProcessResult result = run_process(words);
    if (result.status != 0) throw std::runtime_error(entrant.label + " failed: " + result.output);
    return result.output;
  }

  void score(Entrant& entrant, int seed) const {
    const std::size_t archive_size = study().archive_size;
    std::istringstream lines(start(entrant, seed, "watched"));
    double reached_s = infinity;
    double last_score = 0;
    // The peers show only their population, so they are given the archive that ours has, outside their time.
    Archive archive;
    RandomStream ties({});
    for (std::string line; std::getline(lines, line);) {
      std::istringstream numbers(line);
      double seconds = 0;
      numbers >> seconds;
      Population front;
      for (Costs point(2); numbers >> point[0] >> point[1];)
        front.push_back(std::make_shared<Solution>(Solution{{}, point}));
      if (front.empty()) continue;
      archive.add(front);
      archive.prune(archive_size, ties);
      last_score = bounds_->score(costs_of(archive.members()));
      if (last_score >= wanted_score) reached_s = std::min(reached_s, seconds);
    }
    entrant.seconds_to_score.push_back(std::min(reached_s, 1e300));
    entrant.scores.push_back(last_score);
  }

  void print() const {
    const auto evaluations = static_cast<double>(study().evaluations);
    constexpr std::string_view row = "{:<26}{:>8}{:>6}{:>9}{:>12}{:>12}{:>9}{:>12}{:>8}\n";
    std::cout << fmt::format(row, title_, "threads", "runs", "seconds", "a second", "times ours", "MB added",
                             "s to 0.95", "score");
    for (const Entrant& entrant : entrants_) {
      const double seconds = median(entrant.seconds);
      const double to_score_s = entrant.scores.empty() ? 0 : median(entrant.seconds_to_score);
      const std::string reached = to_score_s > 1e9 ? "never" : fmt::format("{:.3f}", to_score_s);
      std::cout << fmt::format(row, entrant.label, entrant.threads, entrant.seconds.size(),
                               fmt::format("{:.3f}", seconds),
                               entrant.polishes ? "" : fmt::format("{:.0f}", evaluations / seconds),
                               fmt::format("{:.2f}", seconds / median(entrants_.front().seconds)),
                               fmt::format("{:.0f}", entrant.peak_mb), entrant.scores.empty() ? "" : reached,
                               entrant.scores.empty() ? "" : fmt::format("{:.4f}", median(entrant.scores)));
    }
    std::cout << std::endl;
  }

  std::string title_;
  std::string config_;
  std::vector<std::string> overrides_;
  const BoundFront* bounds_;
  std::vector<Entrant> entrants_ = {{"gridfront", "gridfront", "2"},
                                    {"gridfront", "gridfront", "1"},
                                    {"pagmo", "pagmo", "2"},
                                    {"pagmo", "pagmo", "1"}};
};

}  // namespace

void measure_peers(const std::string& config, const std::vector<std::string>& overrides) {
  const Case study = StudySource(config, as_one_case(overrides), builtin_registry()).build(0);
  const auto* solvable = find_capability<Solvable>(*study.problem);
  if (solvable == nullptr || !solvable->has_one_pass_model())
    throw std::invalid_argument("the race of the peers needs a dispatch problem with one battery");
  const BoundFront bounds = solve_baseline_in_one_pass(*study.problem, {.points = 60}).bounds.value();
  const auto with = [&](const std::string& more) {
    std::vector<std::string> all = as_one_case(overrides);
    all.push_back(more);
    return all;
  };
  Race("NSGA-II on the policy", config, with("problem.encoding=policy"), &bounds).run();
  Race("NSGA-II on hourly genes", config, with("problem.encoding=hourly"), nullptr).run();
  Race("NSGA-II on ZDT1", config, with("problem={type: zdt1}"), nullptr).run();
}

}  // namespace gridfront::detail::experiments::speed
