#include "gridfront/experiments/process.hpp"
#include "gridfront/framework/files.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

constexpr const char* example_plugin = GRIDFRONT_BUILD_DIR "/tests/example.so";

TEST_CASE("plugins: a user's problem and algorithm run beside the built-in ones") {
  const Scratch scratch;
  std::filesystem::copy(example_plugin, scratch.path("mine.so"));
  const std::string config = scratch.write("study.yaml", R"(plugins: [mine.so]
problem: {type: bowl, centre: 3.2}
algorithms: [walk, ga]
seeds: 1
budget: {evaluations: 10}
)");
  REQUIRE(command({"run", config, "--out", scratch.path("out")}).status == 0);
  CHECK(numbers_in(CsvTable::read(scratch.path("out/fronts.csv")), "height").at(0) == near(1.2));  // At x = 3.
  CHECK_THAT(command({"check", config, "--set", "problem.centre=11"}).err, ContainsSubstring("between 0 and 10"));
  CHECK_THAT(command({"exact", config}).err, ContainsSubstring("has no exact model"));
  CHECK_THAT(command({"list", "bowl", "--plugin", example_plugin}).out, ContainsSubstring("Its lowest point"));

  // A result folder may come from anyone, so it must not be able to load a plugin by itself.
  CHECK_THAT(command({"verify", scratch.path("out")}).err, ContainsSubstring("name them with --plugin"));
  CHECK(command({"verify", scratch.path("out"), "--plugin", example_plugin}).status == 0);
}

TEST_CASE("plugins: one that is missing or damaged or of another version is named") {
  const Scratch scratch;
  const std::vector<std::pair<std::string, std::string>> plugins = {
      {"absent", "there is no plugin \"absent.so\" in"},
      {"./absent.so", "there is no plugin file"},
      {scratch.write("text.so", "not a library"), "text.so cannot be loaded"},
      {GRIDFRONT_BUILD_DIR "/lib/libgridfront-framework.so", "is not a gridfront plugin"},
      {GRIDFRONT_BUILD_DIR "/tests/outdated.so", "was built for version 0"}};
  for (const auto& [name, message] : plugins) {
    const Output output =
        command({"check", scratch.write("study.yaml", fmt::format("problem: zdt1\nplugins: ['{}']\n", name))});
    CHECK(output.status == 2);
    CHECK_THAT(output.err, ContainsSubstring("study.yaml:2: ") && ContainsSubstring(message));
  }
}

TEST_CASE("plugins: an installed program finds GLPK from a moved prefix and works without it") {
  const Scratch scratch;
  REQUIRE(run_process({"cmake", "--install", GRIDFRONT_BUILD_DIR, "--prefix", scratch.path("first")}).status == 0);
  std::filesystem::rename(scratch.path("first"), scratch.path("moved"));
  const std::string config = scratch.write("study.yaml", small_study() + "baseline: {points: 2, gap: 0.05}\n");
  const auto installed = [&](const std::string& verb, const std::string& folder) {
    return run_process({scratch.path("moved/bin/gridfront"), verb, config, "--out", scratch.path(folder)});
  };
  CHECK(installed("exact", "with").status == 0);

  for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path("moved"))) {
    if (entry.path().filename() == "glpk.so") std::filesystem::remove(entry);
  }
  const ProcessResult exact = installed("exact", "without");
  CHECK(exact.status == 1);
  CHECK_THAT(exact.output, ContainsSubstring("needs the GLPK plugin") && ContainsSubstring(scratch.path("moved")));
  const ProcessResult run = installed("run", "without");
  CHECK(run.status == 0);
  CHECK_THAT(run.output, ContainsSubstring("not compared with a bound") && ContainsSubstring("hypervolume"));
}

TEST_CASE("plugins: an algorithm that does not save all its state is named before it runs") {
  const Scratch scratch;
  const std::string config = scratch.write("study.yaml", "problem: zdt1\nalgorithms: [ga, walk, forgetful]");
  CHECK_THAT(command({"check", config, "--plugin", example_plugin}).err,
             ContainsSubstring("algorithms.2 goes another way after save") && !ContainsSubstring("algorithms.1"));
  CHECK_THAT(command({"check", config}).err, ContainsSubstring("list its library under plugins"));
}

TEST_CASE("plugins: the runs of one that has changed are kept with a warning until they are overwritten") {
  const Scratch scratch;
  const std::string config =
      scratch.write("study.yaml", "{plugins: [mine.so], problem: zdt1, algorithms: [walk], budget: {evaluations: 9}}");
  const auto run = [&](const std::string& seeds, const std::string& flag = "--quiet") {
    const Output output =
        command({"run", config, "--out", scratch.path("out"), "--no-report", "--set", "seeds=" + seeds, flag});
    CHECK(output.status == 0);
    return output.err;
  };
  const auto has_changed = ContainsSubstring("the plugin \"mine.so\" has changed");
  const std::string library = read_file(example_plugin, 256 * mebibyte);
  write_file(scratch.path("mine.so"), library);
  run("1");
  CHECK_THAT(run("1", "--overwrite"), ContainsSubstring("keeping the 1 finished run") && !has_changed);

  write_file(scratch.path("mine.so"), library + "more");
  CHECK_THAT(run("1"), ContainsSubstring("keeping the 1 finished run") && has_changed);
  CHECK_THAT(run("2"), ContainsSubstring("keeping the 1 finished run") && has_changed);
  CHECK_THAT(run("2", "--overwrite"), !ContainsSubstring("keeping") && !has_changed);
  CHECK_THAT(run("2"), ContainsSubstring("keeping the 2 finished runs") && !has_changed);
}

}  // namespace
}  // namespace gridfront::testing
