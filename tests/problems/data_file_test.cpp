#include "gridfront/problems/series/data_file.hpp"

#include "gridfront/framework/encoding.hpp"
#include "gridfront/problems/series/time_stamp.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

using Numbers = std::vector<double>;

DataColumn column(const std::string& bytes, const ColumnRequest& request = {"Load"}) {
  return read_column({"a.csv", "", decode_text(bytes, "a.csv")}, request);
}

std::string refusal(const std::string& bytes, const ColumnRequest& request = {"Load"}) {
  return error_of([&] { column(bytes, request); });
}

/// The start and step of rows with these stamps, or what is wrong with them.
std::string timing(const std::vector<std::string>& stamps) {
  std::string text = "time,Load\n";
  for (const std::string& stamp : stamps) text += stamp + ",1\n";
  const Timeline timeline = column(text).timeline.value();
  return timeline.fault.value_or(fmt::format("{} every {}", format_time(timeline.start), timeline.step_minutes));
}

TEST_CASE("data files: the same numbers however the file was saved") {
  const std::vector<std::string> files = {"x,Load\n1,1234.5\n2,-0.25\n",
                                          "A title, with a comma\n\nx,Load\n1,1234.5\n,\n2,-.25",
                                          "\xEF\xBB\xBFLoad;x\r\n1.234,5;1\r\n-0,25;2\r\n\r\n",
                                          "x\t load \r1\t1 234,5\r2\t\u22120,25\r",
                                          "\"x\",\"Load\"\n\"a \"\"b\"\",\nc\",\"1,234.5\"\n\"2\", \"-2.5E-1\"\n",
                                          "Load\n1234,5\n-0,25\n",
                                          "Temp \xB0;Load;;\n1;+1'234.5;;\n2;-0.25;;\n",
                                          "time,Load\n2024-01-01 01:00,-0.25\n2024-01-01 00:00,1234.5\n"};
  for (const std::string& file : files) {
    CAPTURE(file);
    CHECK(column(file).values == Numbers{1234.5, -0.25});
  }
}

TEST_CASE("data files: a column by number or by being the only one") {
  CHECK(column("a,b\n1,2\n3,4\n", {"2"}).values == Numbers{2, 4});
  CHECK(column("1,2\n3,4\n", {"2"}).values == Numbers{2, 4});
  CHECK(column("2020,2030\n1,2\n3,4\n", {"2030"}).values == Numbers{2, 4});
  CHECK(column("7.5\n8\n", {}).values == Numbers{7.5, 8});
  CHECK(column("7,5\n8,5\n", {"", DecimalMark::comma}).values == Numbers{7.5, 8.5});
  CHECK(column("when,kW\n2024-01-01 00:00,7\n2024-01-01 01:00,8\n", {}).values == Numbers{7, 8});
  CHECK_THAT(refusal("a,b\n1,2\n", {}), ContainsSubstring("several columns of numbers; line 1 names \"a\" and \"b\""));
  CHECK_THAT(refusal("a,b\n1,2\n", {"3"}), ContainsSubstring("has columns 1 to 2"));
}

TEST_CASE("data files: no row of data is taken for a heading and no heading for data") {
  CHECK(column(",0\n0,10\n1,20\n", {"2"}).values == Numbers{10, 20});
  CHECK(column("hour,2024\n0,10\n1,20\n", {"2"}).values == Numbers{10, 20});
  CHECK(column("Load\n1,5\n2\n3,5\n4,5\n", {}).values == Numbers{1.5, 2, 3.5, 4.5});
  CHECK(column("Site,Load,Height\nHere,kW,12\nx,y,Load\n1,2,3\n4,5,6\n").values == Numbers{3, 6});
  CHECK(column("Title\nkW\n1\n2\n", {}).notices ==
        std::vector<std::string>{"a.csv:3: the data is taken to start here, below headings"});
  CHECK_THAT(column("x,Load\n1,2\n,\n3,4\n").notices.at(0), ContainsSubstring("a.csv:3: this line is empty"));
  CHECK_THAT(column("Load\n\n3\n5\n").notices.at(0), ContainsSubstring("a.csv:2: this line is empty"));
  for (const std::string missing : {"#N/A", "n/a", "-", "#VALUE!"}) {
    CHECK_THAT(refusal("Load\n" + missing + "\n20\n30\n", {}), ContainsSubstring("a.csv:2: the column holds"));
    CHECK_THAT(refusal(missing + "\n20\n30\n", {"1"}), ContainsSubstring("a.csv:1:"));
  }
  CHECK_THAT(refusal("t,Load\n2024-01-01 00:00,\n2024-01-01 01:00,2\n", {}),
             ContainsSubstring("a.csv:2: the column holds nothing"));
  CHECK_THAT(refusal("1 100\n2 200\n", {}), ContainsSubstring("one number or two"));
  CHECK(column("t,Load\n2025-01-01 00:00,1\n2025-01-01 02:00,2\n2025-01-01 01:00,3\n").values == Numbers{1, 2, 3});
}

TEST_CASE("data files: what cannot be read for sure is refused with its line") {
  CHECK_THAT(refusal("x,Load\n1,2\n2,\n"), ContainsSubstring("a.csv:3: column \"Load\" holds nothing"));
  CHECK_THAT(refusal("Load\n1\n\n2\n"), ContainsSubstring("a.csv:3: column \"Load\" holds nothing"));
  CHECK_THAT(refusal("x,Load\n1,NaN\n"), ContainsSubstring("a.csv:2: column \"Load\" holds \"NaN\""));
  CHECK_THAT(refusal("x;Load\n1;2,5\n2;2.5\n"), ContainsSubstring("a.csv:3:"));
  CHECK_THAT(refusal("x,Load\n1,2\n2,2,5\n"), ContainsSubstring("a.csv:3: this row has 3 cells"));
  CHECK_THAT(refusal("x,Load\n1,\"2\n"), ContainsSubstring("a.csv:2: a quote opens here"));
  CHECK_THAT(refusal("Load,Load\n1,2\n"), ContainsSubstring("several columns are named"));
  CHECK_THAT(refusal("x,Laod\n1,2\n"), ContainsSubstring("(did you mean \"Laod\"?)"));
  CHECK_THAT(refusal("x,Load\n"), ContainsSubstring("no rows"));
  CHECK_THAT(refusal(""), ContainsSubstring("empty"));
  CHECK_THAT(refusal("PK\x03\x04..."), ContainsSubstring("spreadsheet"));

  const std::string doubtful = "x;Load\n1;987\n2;1.234\n";
  CHECK_THAT(refusal(doubtful), ContainsSubstring("a.csv:3: \"1.234\" could have a decimal mark or a thousands mark"));
  CHECK(column(doubtful, {"Load", DecimalMark::comma}).values == Numbers{987, 1234});
}

TEST_CASE("data files: time stamps in their common forms") {
  CHECK(timing({"2024-02-29 23:45:00", "2024-03-01 00:00:00"}) == "2024-02-29 23:45 every 15");
  CHECK(timing({"2020-01-01T13:00:00.0", "2020-01-01T13:59:59.999"}) == "2020-01-01 13:00 every 60");
  CHECK(timing({"01.02.2024 22:00", "01.02.2024 23:00"}) == "2024-02-01 22:00 every 60");
  CHECK(timing({"01.02.2024 23:00", "01.02.2024 24:00"}) == "2024-02-01 22:00 every 60");
  CHECK(timing({"01/02/2024 22:00", "01/02/2024 23:00", "02/02/2024 00:00"}) == "2024-02-01 22:00 every 60");
  CHECK(timing({"1/2/2024 10:00 PM", "1/2/2024 11:00 PM", "1/3/2024 12:00 AM"}) == "2024-01-02 22:00 every 60");
  CHECK(timing({"2024-03-31T01:00+01:00", "2024-03-31T03:00+02:00", "2024-03-31T04:00+02:00"}) ==
        "2024-03-31 01:00 every 60");
  CHECK(column("d,t,Load\n2024-01-01,00:00,1\n2024-01-01,00:30,2\n").timeline->step_minutes == 30);
  CHECK_FALSE(column("step,Load\n1,1\n2,2\n").timeline);
}

TEST_CASE("data files: faulty time stamps are named") {
  CHECK_THAT(timing({"2024-03-31 00:00", "2024-03-31 01:00", "2024-03-31 03:00", "2024-03-31 04:00"}),
             ContainsSubstring("a.csv:4: \"2024-03-31 03:00\" follows \"2024-03-31 01:00\""));
  CHECK_THAT(timing({"2023-02-28 23:00", "2023-02-29 00:00"}),
             ContainsSubstring("a.csv:3: \"2023-02-29 00:00\" is not"));
  CHECK_THAT(timing({"01/02/2024 01:00", "01/02/2024 02:00"}), ContainsSubstring("with the day or with the month"));
  CHECK_THAT(timing({"2024-01-01", "2024-01-01"}), ContainsSubstring("a time of its own"));
  CHECK_THAT(timing({"Jan 1 00:00", "Jan 1 00:15"}), ContainsSubstring("is not a time stamp"));
}

}  // namespace
}  // namespace gridfront::testing
