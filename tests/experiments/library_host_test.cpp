// The library within a program that has its own GLPK objects, threads, working directory and earlier results.

#include <atomic>
#include <chrono>
#include <thread>

#include <dlfcn.h>

#include "gridfront/framework/plugin_loader.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/gridfront.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

const StudyText tiny_dispatch{R"(
problem:
  type: dispatch
  load: {file: absent.csv, unit: MW, scale: 2}
  price: 0.1
  storage:
    cell: {type: battery, capacity_kwh: 200, power_kw: 50, charge_efficiency: 0.9, discharge_efficiency: 0.9,
           soc_min: 0.1, soc_initial: 0.5}
baseline: {points: 2}
)"};
const StudyText tiny_benchmark{"{problem: zdt1, algorithms: [nsga2], seeds: 2, budget: {evaluations: 100}}"};

StudyOptions baseline_options(const Scratch& scratch) {
  return {.out = scratch.path("out"), .series = {{"problem.load", {{5, 9, 7}}}}, .threads = 1, .baseline_only = true};
}

/// Changes the working directory for its lifetime.
class WorkingDirectory {
 public:
  explicit WorkingDirectory(const std::string& folder) { std::filesystem::current_path(folder); }
  WorkingDirectory(const WorkingDirectory&) = delete;
  WorkingDirectory& operator=(const WorkingDirectory&) = delete;
  ~WorkingDirectory() {
    std::error_code ignored;
    std::filesystem::current_path(earlier_, ignored);
  }

 private:
  std::filesystem::path earlier_ = std::filesystem::current_path();
};

template <class Base>
class FlatProblem final : public Base {
 public:
  FlatProblem() : Base({{"x"}}, {{"f"}}) {}
  void evaluate(std::span<Candidate> block) const override {
    for (Candidate& candidate : block) candidate.objectives[0] = 0;
  }
};

TEST_CASE("host: a baseline leaves the program's GLPK objects alone") {
  void* plugin = dlopen(find_plugin("glpk").c_str(), RTLD_NOW);
  REQUIRE(plugin != nullptr);
  const auto create = reinterpret_cast<void* (*)()>(dlsym(plugin, "glp_create_prob"));
  const auto free_all = reinterpret_cast<int (*)()>(dlsym(plugin, "glp_free_env"));
  create();
  const Scratch scratch;
  CHECK(run_study(tiny_dispatch, baseline_options(scratch)).errors().empty());
  CHECK(free_all() == 0);  // GLPK returns 1 if this thread's environment is gone already.
}

TEST_CASE("host: a factory may return a batch problem for a later case only") {
  const Scratch scratch;
  std::atomic<bool> has_left_thread = false;
  StudyOptions options{.out = scratch.path("out"), .threads = 4, .report = false};
  options.registry.add_problem(
      Option::section("either", "", {Option::integer("batch", "").or_default(0)}),
      [&, caller = std::this_thread::get_id()](const Config& keys, Inputs&) -> std::unique_ptr<Problem> {
        if (std::this_thread::get_id() != caller) has_left_thread = true;
        if (keys["batch"].flag()) return std::make_unique<FlatProblem<BatchProblem>>();
        return std::make_unique<FlatProblem<Problem>>();
      });
  run_study(StudyText{"{problem: {type: either}, sweep: {problem.batch: [0, 1]}, algorithms: [ga], seeds: 8, "
                      "budget: {evaluations: 500}}"},
            options);
  CHECK_FALSE(has_left_thread);
}

TEST_CASE("host: one call's thread count does not limit another's") {
  const std::size_t many = available_threads() + 4;
  std::atomic<std::size_t> started = 0;
  std::atomic<std::size_t> met = 0;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(10);
  const auto wait_for_all = [&](std::size_t /*index*/) {
    ++started;
    while (started < many && std::chrono::steady_clock::now() < deadline)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    if (started == many) ++met;
  };
  with_threads(available_threads() + 1,
               [&] { std::jthread([&] { with_threads(many, [&] { parallel_jobs(many, wait_for_all); }); }).join(); });
  CHECK(met == many);
}

TEST_CASE("host: results outlive a change of directory, and keep their path as it was given") {
  const Scratch scratch;
  const Scratch elsewhere;
  const WorkingDirectory first(scratch.path());
  const Results results = run_study(tiny_benchmark, {.out = "out", .report = false});
  const Results reopened = open_results("out");
  CHECK_THAT(reopened.summary(), ContainsSubstring("are in out/fronts.csv"));
  const WorkingDirectory second(elsewhere.path());
  CHECK(results.folder() == "out");
  CHECK(column_numbers(results.table("runs"), "seed") == std::vector{1.0, 2.0});
  CHECK(reopened.verify().faults.empty());
}

TEST_CASE("host: a call that is stopped at once does not serve the folder's earlier study") {
  const Scratch scratch;
  run_study(tiny_benchmark, {.out = scratch.path("out"), .report = false});
  const std::stop_source stop;
  stop.request_stop();
  const Results stopped =
      run_study(StudyText{"problem: zdt2"}, {.out = scratch.path("out"), .stop_token = stop.get_token()});
  CHECK_THROWS_WITH(stopped.table("fronts"), ContainsSubstring("was stopped"));
  CHECK_THROWS_AS(stopped.solution("compromise"), InputError);
}

TEST_CASE("host: a folder with only a baseline reopens as finished") {
  const Scratch scratch;
  const Results results = run_study(tiny_dispatch, baseline_options(scratch));
  const Results reopened = open_results(scratch.path("out"));
  CHECK(reopened.status() == Results::Status::finished);
  CHECK(reopened.summary() == results.summary());
}

TEST_CASE("host: messages tell what became of an array") {
  std::string messages;
  StudyOptions options{.overrides = {"problem.load.scale=3"},
                       .series = {{"problem.load", {{5, 9, 7}}}, {"problem.price", {{0.1, 0.2, 0.1}}}},
                       .on_message = [&](const Message& message) { messages += message.text + "\n"; }};
  options.overrides.emplace_back("problem.price=0.2");
  static_cast<void>(load_problem(tiny_dispatch, options));
  CHECK_THAT(messages, ContainsSubstring("array problem.load: it replaces all of problem.load, which drops unit;") &&
                           ContainsSubstring("array problem.price: it is not used"));

  options.series["problem.load"].values[1] = std::nan("");
  CHECK_THROWS_WITH(load_problem(tiny_dispatch, options), ContainsSubstring("element 2. Correct the array"));
}

TEST_CASE("host: shard 0 keeps its number, and merging it alone is a runtime_error") {
  const Scratch scratch;
  const std::string file = scratch.write("study.yaml", tiny_benchmark.text);
  CHECK(command({"run", file, "--shard", "0/2", "--out", scratch.path("part")}).out.starts_with("Shard 0/2 is done"));
  CHECK_THROWS_AS(merge_results({scratch.path("part")}, {.out = scratch.path("all")}), std::runtime_error);
  CHECK(command({"merge", scratch.path("part"), "--out", scratch.path("all")}).status == 1);
}

TEST_CASE("host: two plugins of one file name are both recorded") {
  const Scratch scratch;
  Registry types;
  for (const std::string name : {"example", "faulty"}) {
    std::filesystem::create_directory(scratch.path(name));
    std::filesystem::copy_file(GRIDFRONT_BUILD_DIR "/tests/" + name + ".so", scratch.path(name + "/model.so"));
    load_plugin(scratch.path(name + "/model.so"), types);
    load_plugin(scratch.path(name + "/model.so"), types);
  }
  CHECK(types.plugin_hashes().size() == 2);
}

}  // namespace
}  // namespace gridfront::testing
