#include "gridfront/experiments/speed/entrants.hpp"

#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>

#include <fmt/core.h>

#include "gridfront/algorithms/operators/mutation.hpp"
#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/experiments/speed/scalar_year.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/search/driver.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments::speed {
namespace {

Costs own_costs(const Problem& problem, std::span<const double> genes) {
  Costs costs(problem.objectives().size());
  Candidate candidate{genes, costs};
  problem.evaluate({&candidate, 1});
  return flipped(problem.objectives(), costs);
}

/// The race means nothing unless the peers solve the same problem.
void require_same(const Problem& problem, const PeerProblem& peer) {
  RandomStream random({1});
  std::vector<double> genes(problem.variables().size());
  for (int trial = 0; trial < 5; ++trial) {
    operators::sample_uniformly(search_space(problem), random, genes);
    const Costs ours = own_costs(problem, genes);
    const Costs theirs = peer.costs(genes);
    for (std::size_t i = 0; i < ours.size(); ++i) {
      if (std::abs(ours[i] - theirs[i]) > 1e-5 * (1 + std::abs(ours[i])))
        throw std::runtime_error(fmt::format("the peers' simulation gives {}, and ours {}", theirs[i], ours[i]));
    }
  }
}

PeerProblem peer_problem(const Case& study) {
  const Problem& problem = *study.problem;
  PeerProblem peer{search_space(problem), [&](std::span<const double> genes) { return own_costs(problem, genes); }};
  const auto* dispatch = dynamic_cast<const Dispatch*>(&problem);
  if (dispatch == nullptr) return peer;
  const Encoding encoding = study.config["problem"]["encoding"].text == "hourly" ? Encoding::hourly : Encoding::policy;
  peer.costs = [year = ScalarYear(*dispatch, encoding)](std::span<const double> genes) {
    const auto [profit, self_sufficiency] = year.costs(genes);
    return Costs{profit, self_sufficiency};
  };
  require_same(problem, peer);
  const std::size_t genes = dispatch->ensemble().variables(encoding).size();  // Without those of the polish.
  peer.space.lower.resize(genes);
  peer.space.upper.resize(genes);
  return peer;
}

void send(std::span<const double> numbers) {
  std::cout.write(reinterpret_cast<const char*>(numbers.data()), static_cast<std::streamsize>(numbers.size_bytes()));
  std::cout.flush();
}

bool receive(std::span<double> numbers) {
  return std::cin.read(reinterpret_cast<char*>(numbers.data()), static_cast<std::streamsize>(numbers.size_bytes()))
      .good();
}

/// In doubles: it sends the sizes and the bounds. Then it answers each count and that many candidates with their costs.
void serve(const PeerProblem& problem, const Heat& heat) {
  const std::size_t size = problem.space.size();
  send(std::array{static_cast<double>(size), static_cast<double>(problem.space.objective_count),
                  static_cast<double>(heat.population), static_cast<double>(heat.evaluations)});
  send(problem.space.lower);
  send(problem.space.upper);
  std::vector<double> genes;
  for (double count = 0; receive({&count, 1});) {
    std::vector<Costs> costs(static_cast<std::size_t>(count));
    genes.resize(costs.size() * size);
    if (!receive(genes)) return;
    parallel_for(costs.size(),
                 [&](std::size_t i) { costs[i] = problem.costs(std::span(genes).subspan(i * size, size)); });
    std::vector<double> numbers;
    for (const Costs& each : costs) numbers.insert(numbers.end(), each.begin(), each.end());
    send(numbers);
  }
}

void run_gridfront(const Case& study, const Registry& registry, const Heat& heat) {
  const Config& options = study.algorithms.front().options;
  const auto algorithm = registry.make_algorithm(options, search_space(*study.problem));
  const SearchSettings settings{heat.seed, heat.evaluations, study.archive_size, options["polish"].number};
  static_cast<void>(run_search(*study.problem, *algorithm, settings, [&](const SearchState& state) {
    if (heat.watch) heat.watch(costs_of(state.front()));
    return true;
  }));
}

/// The system's count for a child would start from its parent's.
long peak_kb() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return std::stol(line.substr(line.find(':') + 1));
  }
  return 0;
}

class Stopwatch {
 public:
  void print_lap(const std::vector<Costs>& front) {
    elapsed_ += Clock::now() - start_;
    std::string line = fmt::format("{}", std::chrono::duration<double>(elapsed_).count());
    for (const Costs& point : front) {
      for (const double cost : point) line += fmt::format(" {}", cost);
    }
    std::cout << line << '\n';
    start_ = Clock::now();
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  Clock::duration elapsed_{};
};

}  // namespace

void run_entrant(const std::vector<std::string>& words) {
  const long libraries_kb = peak_kb();  // Mostly pagmo's tables, which all entrants load.
  const Registry registry = builtin_registry();
  const Case study = StudySource(words.at(4), {words.begin() + 5, words.end()}, registry).build(0);
  const std::string& name = words[0];
  const PeerProblem peer = name == "gridfront" ? PeerProblem() : peer_problem(study);
  Heat heat{study.algorithms.front().options["population"].count(), study.evaluations, std::stoul(words[2])};
  with_threads(std::stoul(words[1]), [&] {
    if (name == "serve") return serve(peer, heat);
    Stopwatch stopwatch;
    if (words[3] == "watched") heat.watch = [&](const std::vector<Costs>& front) { stopwatch.print_lap(front); };
    if (name == "pagmo") {
      run_pagmo(peer, heat);
    } else {
      run_gridfront(study, registry, heat);
    }
    stopwatch.print_lap({});
  });
  if (name != "serve") std::cout << fmt::format("kB added: {}\n", peak_kb() - libraries_kb);
}

}  // namespace gridfront::detail::experiments::speed
