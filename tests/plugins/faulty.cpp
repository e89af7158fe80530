// The problem `faulty`, which injects a fault at a chosen evaluation. With INJECTED_FAULT="9 500" in the environment,
// the process gets signal 9 in its 500th evaluation; with signal 0, that evaluation throws.

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <sstream>

#include "gridfront/framework/plugin.hpp"

namespace gridfront {
namespace {

struct InjectedFault {
  int signal = 0;
  std::atomic<long> countdown = 0;

  InjectedFault() {
    const char* words = std::getenv("INJECTED_FAULT");
    long evaluation = 0;
    std::istringstream(words != nullptr ? words : "") >> signal >> evaluation;
    countdown = evaluation;
  }
};

class FaultyProblem final : public SimpleProblem {
 public:
  explicit FaultyProblem(double centre)
      : SimpleProblem({{"x", 0, 10}, {"y", -1, 1}, {"n", 0, 5, true}}, {{"near"}, {"far"}}), centre_(centre) {}

 private:
  void score(Candidate& candidate) const override {
    static InjectedFault fault;
    if (--fault.countdown == 0) {
      if (fault.signal == 0) throw std::runtime_error("the licence server is down");
      std::raise(fault.signal);
    }
    const double x = candidate.variables[0];
    const double waste = candidate.variables[1] * candidate.variables[1] + candidate.variables[2];
    candidate.objectives[0] = x * x + waste;
    candidate.objectives[1] = (x - centre_) * (x - centre_) + waste;
  }

  double centre_;
};

}  // namespace
}  // namespace gridfront

GRIDFRONT_PLUGIN(registry) {
  using namespace gridfront;
  registry.add_problem(
      Option::section("faulty", "Two parabolas", {Option::number("centre", "Of the second").or_default(2)}),
      [](const Config& options, Inputs&) { return std::make_unique<FaultyProblem>(options["centre"].number); });
}
