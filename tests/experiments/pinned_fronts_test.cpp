// Every algorithm on every problem gives the front that is stored in tests/fixtures/pinned/.

#include "gridfront/framework/files.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("pinned: each problem and algorithm gives the stored front, to the last bit") {
  const std::string name =
      GENERATE("benchmarks", "bidding", "control", "dispatch", "expansion", "hub", "microgrid", "offgrid");
  CAPTURE(name);
  const std::string stem = GRIDFRONT_SOURCE_DIR "/tests/fixtures/pinned/" + name;
  const Scratch scratch;
  const Output output = command({"run", stem + ".yaml", "--out", scratch.path(), "--no-report", "--quiet"});
  INFO(output.err);
  REQUIRE(output.status == 0);
  CHECK(CsvTable::read(scratch.path("fronts.csv")).rows().size() >= 10);
  CHECK(scratch.read("fronts.csv") == read_file(stem + ".csv", mebibyte));
}

}  // namespace
}  // namespace gridfront::testing
