#include <cmath>
#include <numeric>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/text.hpp"

#include "support/catch.hpp"
#include "support/data_files.hpp"

namespace gridfront::testing {
namespace {

/// Rows with these stamps and the values 1, 2 and so on.
DataColumn stamped(const std::vector<std::string>& stamps, const std::string& header = "time",
                   ColumnRequest request = {}) {
  std::string text = header + ";Load\n";
  for (std::size_t row = 0; row < stamps.size(); ++row) text += fmt::format("{};{}\n", stamps[row], row + 1);
  request.name = "Load";
  return column_in(text, request);
}

/// Their start and step, or what is wrong with them.
std::string timing(const std::vector<std::string>& stamps, const std::string& header = "time",
                   const ColumnRequest& request = {}) {
  const DataColumn column = stamped(stamps, header, request);
  if (column.stamp_error || column.date_ambiguity)
    return column.stamp_error.value_or(column.date_ambiguity.value_or(""));
  if (!column.timeline) return "no stamps";
  return fmt::format("{} every {}", column.timeline->format_local_time(0), column.timeline->step_minutes);
}

TEST_CASE("time stamps: the ways to write the last hour of 29 February 2024 and the next") {
  const std::vector<std::array<std::string, 3>> ways = {
      {"time", "2024-02-29 23:00:00", "2024-03-01"},
      {"time", "2024-02-29T22:59:59.999", "2024-03-01T00:00:00.0"},
      {"time", "2024-02-29T23:00Z", "2024-03-01T00:00Z"},
      {"time", "2024-02-29 23:00:00-0500", "2024-03-01 00:00:00 -05:00"},
      {"time", "2024/2/29 23:00 CET", "2024/3/1 0:00 CET"},
      {"time", "2024-02-29T23", "2024-03-01T00"},
      {"time", "29.02.2024 23:00", "01.03.2024 00:00"},
      {"time", "29.2.24 23.00", "1.3.24 0.00"},
      {"time", "29/02/2024 23h00", "01/03/2024 00h00"},
      {"time", "29-02-2024 23:00", "01-03-2024 00:00"},
      {"time", "2/29/2024 11:00 PM", "3/1/2024 12:00:00 AM"},
      {"time", "2/29/24 11pm", "3/1/24 12 a.m."},
      {"time", "29 Feb 2024 23:00", "1 March 2024 00:00"},
      {"time", "29-FEB-24 23:00", "01-MAR-24 00:00"},
      {"time", "Thu, 29 Feb 2024 23:00:00 GMT", "Fri, 01 Mar 2024 00:00:00 GMT"},
      {"time", "Feb 29, 2024 11:00 PM", "March 1st, 2024 at 12:00 AM"},
      {"time", "29. Februar 2024, 23:00 Uhr", "1. M\u00E4rz 2024, 00:00 Uhr"},
      {"time", "29FEB2024:23:00:00", "01MAR2024:00:00:00"},
      {"time", "2024\u5E742\u670829\u65E5 23:00", "2024\u5E743\u67081\u65E5 0:00"},
      {"time", "20240229:2310", "20240301:0010"},
      {"time", "20240229T230000Z", "20240301T000000Z"},
      {"time", "2024022923", "2024030100"},
      {"time", "202402292300", "202403010000"},
      {"time", "1709247600", "1709251200"},
      {"time", "1709247600000", "1709251200000"},
      {"time", "45351,95833333", "45352"},
      {"time", "2024-02-29 22:53", "2024-02-29 23:53"},
      {"MTU", "29.02.2024 23:00 - 01.03.2024 00:00", "01.03.2024 00:00 - 01.03.2024 01:00"},
      {"MTU", "29/02/2024 23:00 \u2013 24:00", "01/03/2024 00:00 \u2013 01:00"},
      {"MTU", "2024-02-29 23:00-00:00", "2024-03-01 00:00-01:00"},
      {"MTU", "2024-02-29T23:00/2024-03-01T00:00", "2024-03-01T00:00/2024-03-01T01:00"},
      {"time", "2024-02-29 24:00", "2024-03-01 01:00"},
      {"Interval End", "2024-03-01 00:00", "2024-03-01 01:00"},
      {"to;from", "2024-03-01 00:00;2024-02-29 23:00", "2024-03-01 01:00;2024-03-01 00:00"},
      {"date;time", "2024-02-29;23:00", "2024-03-01;00:00"},
      {"time;date", "11:00 PM;Feb 29 2024", "12:00 AM;Mar 1 2024"},
      {"date;hours", "29-02-2024;23\u00A0-\u00A000", "01-03-2024;00\u00A0-\u00A001"},
      {"date;start;end", "29.02.24;23:00:00;00:00:00", "01.03.24;00:00:00;01:00:00"},
      {"date;hour", "2024-02-29;23", "2024-03-01;0"},
      {"date;Hour Ending", "02/29/2024;24", "03/01/2024;1"},
      {"date;hour", "20240229;2400", "20240301;100"},
      {"Year;Month;Day;Hour;Minute", "2024;2;29;23;0", "2024;3;1;0;0"},
      {"YEAR;MO;DY;HR", "2024;2;29;24", "2024;3;1;1"}};
  for (const auto& [header, first, second] : ways) {
    CAPTURE(header, first);
    CHECK(timing({first, second}, header) == "2024-02-29 23:00 every 60");
    CHECK(timing({second, first}, header) == "2024-02-29 23:00 every 60");
  }
}

TEST_CASE("time stamps: the column shows whether ten digits are Unix time or YYYYMMDDHH") {
  // The Unix times are from GNU date.
  CHECK(timing({"1924992000", "1924995600", "1924999200"}) == "2031-01-01 00:00 every 60");
  CHECK(
      timing({"1924992031", "1924995628", "1924999229"}, "time", {.role = StampRole::start}).starts_with("2031-01-01"));
  CHECK(timing({"1899997200", "1900000800", "1900004400"}) == "2030-03-17 17:00 every 60");
  CHECK(
      timing({"2024010300", "2024013900", "2024017500"}, "time", {.role = StampRole::start}).starts_with("2034-02-20"));
  CHECK(timing({"2031010100", "2031010200", "2031010300"}) == "2031-01-01 00:00 every 1440");
  CHECK_THAT(timing({"2031010100", "2031010101", "2031010199"}), ContainsSubstring(":4: \"2031010199\" is not a time"));

  const std::vector<std::string> either = {"2024010300", "2024010600", "2024010900"};
  CHECK(timing(either) == "2024-01-03 00:00 every 4320");
  CHECK(timing(either, "yyyymmddhh") == "2024-01-03 00:00 every 4320");
  CHECK(timing(either, "unix") == "2034-02-20 01:05 every 5");
}

TEST_CASE("time stamps: steps shorter than an hour and stamps that mark ends") {
  CHECK(timing({"2024-01-01;47", "2024-01-01;48", "2024-01-02;1"}, "Settlement Date;Settlement Period") ==
        "2024-01-01 23:00 every 30");
  CHECK(timing({"2024-01-01;24;3", "2024-01-01;24;4", "2024-01-02;1;1"}, "date;hour;interval") ==
        "2024-01-01 23:30 every 15");
  CHECK(timing({"2024-01-01 00:15", "2024-01-01 00:30"}) == "2024-01-01 00:00 every 15");
  CHECK(timing({"2024-01-01 00:15", "2024-01-01 00:30"}, "time", {.role = StampRole::start}) ==
        "2024-01-01 00:15 every 15");
  CHECK(timing({"2024-01-01 00:30", "2024-01-01 01:30"}) == "2024-01-01 00:30 every 60");
  CHECK(timing({"2024-01-01 00:30", "2024-01-01 01:30"}, "time", {.role = StampRole::within}) ==
        "2024-01-01 00:00 every 60");
  CHECK(timing({"2024-01-01 05:01", "2024-01-01 05:14", "2024-01-01 05:32", "2024-01-01 05:45", "2024-01-01 05:59"}) ==
        "2024-01-01 05:00 every 15");
  CHECK(stamped({"23:30", "23:45", "00:00"}).timeline.value().step_minutes == 15);
  CHECK(timing({"1", "2"}, "step") == "no stamps");
}

TEST_CASE("time stamps: day and month in the order that keeps the rows together") {
  CHECK(timing({"01/02/2024 22:00", "01/02/2024 23:00", "02/02/2024 00:00"}) == "2024-02-01 22:00 every 60");
  CHECK(timing({"01/02/2024 22:00", "01/02/2024 23:00", "01/03/2024 00:00"}) == "2024-01-02 22:00 every 60");
  CHECK(timing({"01.02.2024 22:00", "01.02.2024 23:00"}) == "2024-02-01 22:00 every 60");
  const std::vector<std::string> open = {"01/02/2024 05:00", "01/02/2024 06:00"};
  CHECK_THAT(timing(open), ContainsSubstring("with the day or with the month; set date_order"));
  CHECK(timing(open, "time", {.order = DateOrder::month_first}) == "2024-01-02 05:00 every 60");
}

TEST_CASE("time stamps: a year of months from different years or of none is typical") {
  for (const auto& stamps :
       std::vector<std::vector<std::string>>{{"1996-02-28 23:00", "1987-03-01 00:00", "1987-03-01 01:00"},
                                             {" 02/28  23:00:00", " 03/01  00:00:00", " 03/01  01:00:00"},
                                             {"Feb 28, 11:00 pm", "Mar 1, 12:00 am", "Mar 1, 1:00 am"}}) {
    const DataColumn column = stamped(stamps);
    CHECK(column.timeline.value().dating == Timeline::Dating::typical);
    CHECK(column.values == Numbers{1, 2, 3});
  }
  CHECK(stamped({"2023-12-31 23:00", "2024-01-01 00:00"}).timeline.value().dating == Timeline::Dating::dated);
}

TEST_CASE("time stamps: gaps and repeats and disorder") {
  const DataColumn gap = stamped({"2024-05-01 00:00", "2024-05-01 01:00", "2024-05-01 04:00", "2024-05-01 05:00"});
  CHECK(gap.lines == std::vector<std::uint32_t>{2, 3, 0, 0, 4, 5});
  CHECK(std::isnan(gap.values[2]));
  CHECK(stamped({"2025-01-01 00:00", "2025-01-01 02:00", "2025-01-01 01:00", "2025-01-01 03:00"}).values ==
        Numbers{1, 3, 2, 4});
  CHECK(column_in("t,Load\n2024-05-01 00:00,1\n2024-05-01 01:00,2\n2024-05-01 01:00,2\n").values == Numbers{1, 2});
  CHECK_THAT(timing({"2024-05-01 00:00", "2024-05-01 01:00", "2024-05-01 01:00"}),
             ContainsSubstring("a.csv:4: this row and line 3 both have the time"));
  CHECK_THAT(timing({"2023-02-28 23:00", "2023-02-29 00:00"}),
             ContainsSubstring("a.csv:3: this row's date does not exist"));
  CHECK_THAT(timing({"2024-01-01", "2024-01-01"}), ContainsSubstring("a time of its own"));
  CHECK_THAT(timing({"2024-01-01 00:00", "2024-01-01 01:75"}),
             ContainsSubstring("a.csv:3: \"2024-01-01 01:75\" is not a time stamp"));
}

TEST_CASE("time stamps: a market that goes from hours to quarter-hours") {
  const std::string file = stamped_file("t,Load", {2025, 9, 30}, 24, 60, [](int row) { return row; }) +
                           stamped_file("t,Load", {2025, 10, 1}, 96, 15, [](int row) { return 100 + row; });
  const DataColumn column = column_in(file);
  CHECK(column.timeline.value().step_minutes == 15);
  REQUIRE(column.values.size() == 192);
  CHECK(Numbers(&column.values[91], &column.values[98]) == Numbers{22, 23, 23, 23, 23, 100, 101});
}

/// A zone's two changes in 2024, from its law rather than from the database.
struct SummerRule {
  std::string zone;
  Minute winter_offset;
  Minute summer_starts;  ///< In UTC.
  Minute summer_ends;

  [[nodiscard]] Minute reading(Minute utc) const {
    const bool is_summer = summer_starts < summer_ends ? utc >= summer_starts && utc < summer_ends
                                                       : utc >= summer_starts || utc < summer_ends;
    return utc + winter_offset + (is_summer ? 60 : 0);
  }
};

/// The ways in which files write their time stamps around a clock change.
enum class Convention { starts, empty_lost_hour, true_ends, starts_plus_step, offsets, periods };

/// Rows with the values 1, 2 and so on, from a midnight.
std::vector<std::string> rows_round_a_change(const SummerRule& rule, Convention convention, Minute first_utc,
                                             Minute step) {
  std::vector<std::string> rows;
  int period = 0;
  for (Minute utc = first_utc, value = 1; utc < first_utc + 4 * minutes_per_day; utc += step, ++value) {
    const Minute reading = rule.reading(utc);
    for (Minute lost = rule.reading(utc - step) + step; convention == Convention::empty_lost_hour && lost < reading;
         lost += step)
      rows.push_back(format_time(lost) + ",");
    period = minute_of_day(reading) == 0 ? 1 : period + 1;
    std::string stamp = format_time(reading);
    if (convention == Convention::true_ends) stamp = format_time(rule.reading(utc + step));
    if (convention == Convention::starts_plus_step) stamp = format_time(reading + step);
    if (convention == Convention::offsets) stamp += fmt::format("{:+03}:00", (reading - utc) / 60);
    if (convention == Convention::periods) stamp = fmt::format("{},{}", stamp.substr(0, 10), period);
    rows.push_back(fmt::format("{},{}", stamp, value));
  }
  return rows;
}

TEST_CASE("time stamps: every convention of writing a clock change gives the same steps") {
  const auto utc = [](int month, int day, int hour) {
    return midnight_of({2024, month, day}).value() + hour * minutes_per_hour;
  };
  const SummerRule rule = GENERATE_COPY(SummerRule{"Europe/Paris", 60, utc(3, 31, 1), utc(10, 27, 1)},
                                        SummerRule{"Europe/London", 0, utc(3, 31, 1), utc(10, 27, 1)},
                                        SummerRule{"Europe/Helsinki", 120, utc(3, 31, 1), utc(10, 27, 1)},
                                        SummerRule{"America/Chicago", -360, utc(3, 10, 8), utc(11, 3, 7)},
                                        SummerRule{"Australia/Melbourne", 600, utc(10, 5, 16), utc(4, 6, 16)});
  const Minute change = GENERATE(true, false) ? rule.summer_starts : rule.summer_ends;
  const Convention convention = GENERATE(Convention::starts, Convention::empty_lost_hour, Convention::true_ends,
                                         Convention::starts_plus_step, Convention::offsets, Convention::periods);
  const Minute step = GENERATE(15, 60);
  const Minute earlier = change - minutes_per_day;
  const Minute first_utc = earlier - minute_of_day(rule.reading(earlier));
  std::vector<std::string> rows = rows_round_a_change(rule, convention, first_utc, step);
  Numbers expected(static_cast<std::size_t>(4 * minutes_per_day / step));
  std::iota(expected.begin(), expected.end(), 1);

  for (const int variant : {0, 1, 2, 3}) {
    CAPTURE(rule.zone, format_time(change), static_cast<int>(convention), step, variant);
    if (variant == 2) std::ranges::reverse(rows);
    std::string text = convention == Convention::true_ends || convention == Convention::starts_plus_step
                           ? "end,Load\n"
                           : "time,Load\n";
    if (convention == Convention::periods) text = "date,period,Load\n";
    for (const std::string& row : rows) text += row + "\n";
    const DataColumn column =
        column_in(text, {.name = "Load", .zone = variant % 2 == 0 ? std::nullopt : TimeZone::named(rule.zone)});
    REQUIRE(column.stamp_error.value_or("").empty());
    CHECK(column.values == expected);
    const Timeline& timeline = column.timeline.value();
    CHECK(timeline.start == first_utc + (timeline.zone.empty() ? rule.winter_offset : 0));
    CHECK(timeline.format_local_time(expected.size() - 1) ==
          format_time(rule.reading(first_utc + 4 * minutes_per_day - step)));
  }
}

TEST_CASE("time stamps: a clock change is assumed only where the date and zone allow one") {
  CHECK(stamped({"2024-03-24 00:00", "2024-03-24 01:00", "2024-03-24 03:00", "2024-03-24 04:00"}).values.size() == 5);
  const std::vector<std::string> skipping = {"2024-03-31 00:00", "2024-03-31 01:00", "2024-03-31 03:00",
                                             "2024-03-31 04:00"};
  CHECK(stamped(skipping).values.size() == 4);
  CHECK(stamped(skipping, "time (UTC)").values.size() == 5);
  const std::vector<std::string> steady = {"2024-03-31 00:00", "2024-03-31 01:00", "2024-03-31 02:00",
                                           "2024-03-31 03:00"};
  CHECK(stamped(steady, "time (CET)").timeline.value().zone == "UTC+1");
  CHECK_THAT(timing(steady, "time", {.zone = TimeZone::named("europe/berlin")}),
             ContainsSubstring("a.csv:4: there was no 2024-03-31 02:00") && ContainsSubstring("UTC+1"));
}

TEST_CASE("time stamps: a damaged file is read or refused but never crashes") {
  const std::string by_hour_number =
      "# a note\nDate;Hour;Load "
      "[kW];Zone\n30.03.2024;23;1,5;N\n30.03.2024;24;2;N\n31.03.2024;1;;N\n31.03.2024;2;1.204,5;N\n31.03.2024;4;5;"
      "N\nSum;;9\n";
  const std::string dated =
      "time,Load\n2024-10-27T01:30+02:00,1\n2024-10-27T02:00+02:00,2\n2024-10-27 02:30,3\n2024-10-27 02:00,4\n";
  const std::string letters = "0123456789,;.:-/ \n\"#TZe+";
  RandomStream random({5});
  std::size_t read = 0;
  std::size_t refused = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    std::string text = trial % 2 == 0 ? by_hour_number : dated;
    for (std::size_t edits = 1 + random.index(4); edits > 0; --edits)
      text.replace(random.index(text.size()), random.index(4), random.index(3), letters[random.index(letters.size())]);
    CAPTURE(text);
    try {
      const DataColumn column = column_in(text, {trial % 3 == 0 ? "" : "Load"});
      REQUIRE(column.values.size() == column.lines.size());
      ++read;
    } catch (const InputError& error) {
      REQUIRE_THAT(error.what(), ContainsSubstring("a.csv"));
      ++refused;
    }
  }
  CHECK(read > 1000);
  CHECK(refused >= 1000);
}

TEST_CASE("time stamps: forms that leave the date to their neighbours") {
  const DataColumn closing = stamped({"01.01.2024 22:00", "01.01.2024 23:00", "01.01.2024 00:00", "02.01.2024 01:00"});
  CHECK(closing.values == Numbers{1, 2, 3, 4});
  CHECK(closing.timeline.value().format_local_time(0) == "2024-01-01 21:00");
  CHECK(timing({"2024-01-01;22:00", ";23:00", "2024-01-02;00:00", ";01:00", ";02:00"}, "date;time") ==
        "2024-01-01 22:00 every 60");
  CHECK(timing({"24-01-30 23:00", "24-01-31 00:00", "24-01-31 01:00"}) == "2024-01-30 23:00 every 60");
  CHECK(timing({"31/01/2024 11:00:00 a. m.", "31/01/2024 12:00:00 p. m."}) == "2024-01-31 11:00 every 60");
  CHECK(timing({"2024-01-01 13:00", "2024-01-01 14:00"}, "time", {.role = StampRole::within}) ==
        "2024-01-01 12:30 every 60");
  CHECK(column_in("Time zone: UTC\ntime,Load\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n").timeline.value().zone ==
        "UTC");
  CHECK(column_in("time,Time Zone,Load\n2024-01-01 00:00,UTC,1\n2024-01-01 01:00,UTC,2\n").timeline.value().zone ==
        "UTC");
}

TEST_CASE("time stamps: a row a day follows the clock, beside a total and a repeated hour") {
  std::string text = "Day,Hour 1,Hour 2,Hour 3A,Hour 3B";
  for (int hour = 4; hour <= 24; ++hour) text += fmt::format(",Hour {}", hour);
  text += ",Baseload\n";
  for (const int day : {28, 27, 26}) {
    text += fmt::format("{}/10/2024,1,2,3,{}", day, day == 27 ? "3.5" : "");
    for (int hour = 4; hour <= 24; ++hour) text += fmt::format(",{}", hour);
    text += ",99\n";
  }
  const DataColumn column = column_in(text, {.role = StampRole::end, .zone = TimeZone::named("Europe/Berlin")});
  REQUIRE(column.values.size() == 73);
  CHECK(Numbers(&column.values[25], &column.values[29]) == Numbers{2, 3, 3.5, 4});
  CHECK(column.timeline.value().format_local_time(0) == "2024-10-26 00:00");
  CHECK(column.timeline.value().format_local_time(72) == "2024-10-28 23:00");
}

}  // namespace
}  // namespace gridfront::testing
