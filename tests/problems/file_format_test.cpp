#include "support/catch.hpp"
#include "support/data_files.hpp"

namespace gridfront::testing {
namespace {

/// "start zone unit: values".
std::string format_local_time(const std::string& file, const std::string& name) {
  const DataColumn column = column_in(file, {name});
  const Timeline& timeline = column.timeline.value();
  std::string text = fmt::format("{} {} {}:", timeline.format_local_time(0), timeline.zone, column.unit_texts.at(0));
  for (const double value : column.values) text += fmt::format(" {}", value);
  return text;
}

std::string epw_row(const std::string& time, int ghi) {
  return fmt::format(
      "{},?9?9,5,1,90,99000,9999,9999,280,{},0,0,999999,999999,999999,9999,250,3.5,9,9,9999,99999,9,999999999,9,0.1,0,"
      "88,0.2,0,1\n",
      time, ghi);
}

TEST_CASE("publishers: each format gives its zone and units and the meaning of its stamps") {
  const std::string epw =
      "LOCATION,Town,-,X,Made up,1,30.0,75.0,5.5,200\nDESIGN CONDITIONS,0\nGROUND TEMPERATURES,1,.5,,,,1,2,3\nCOMMENTS "
      "1,\"Made up, for a test\"\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n";
  const std::string hours =
      epw + epw_row("1991,1,31,24,60", 1) + epw_row("2003,2,1,1,60", 9999) + epw_row("2003,2,1,2,60", 3);
  CHECK(format_local_time(hours, "ghi") == "2025-01-31 23:00 UTC+5:30 GHI (W/m2): 1 nan 3");
  CHECK(format_local_time(hours, "22") == format_local_time(hours, "wind speed"));
  CHECK(format_local_time(epw + epw_row("2003,1,1,1,30", 1) + epw_row("2003,1,1,1,60", 2) + epw_row("2003,1,1,2,30", 3),
                          "GHI") == "2003-01-01 00:00 UTC+5:30 GHI (W/m2): 1 2 3");
  CHECK(format_local_time("1,\"A TOWN\",XX,-6.0,40,-90,100\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),GHI "
                          "source\n02/28/1996,24:00,4,1\n03/01/1980,01:00,5,1\n",
                          "GHI") == "2025-02-28 23:00 UTC-6 GHI (W/m^2): 4 5");
  CHECK(format_local_time("Latitude (decimal degrees):\t1.0\n\nSlope: 9 "
                          "deg.\ntime,P,T2m\n20200101:0054,7.0,1\n20200101:0154,8.0,1\n\nP: power (W)\nT2m: air\n",
                          "P") == "2020-01-01 00:00 UTC W: 7 8");
  CHECK(format_local_time(
            "Source,Time Zone,GHI Units,Wind "
            "Speed\nNSRDB,-8,w/m2,m/s\nYear,Month,Day,Hour,Minute,GHI\n2020,2,28,23,30,1\n2020,3,1,0,30,2\n",
            "GHI") == "2025-02-28 23:00 UTC-8 w/m2: 1 2");
  CHECK(format_local_time(
            "# Renewables.ninja Wind\n# Units: time in UTC, local_time in Europe/Rome, electricity in kW\n# "
            "{\"a\": \"b\", \"c\ntime,local_time,electricity\n"
            "2019-01-01 00:00,2019-01-01 01:00,1\n2019-01-01 01:00,2019-01-01 02:00,2\n",
            "electricity") == "2019-01-01 00:00 UTC kW: 1 2");
  CHECK(format_local_time("\"MTU (CET/CEST)\",\"Price [EUR/MWh]\"\n\"01.07.2023 00:00 - 01.07.2023 "
                          "01:00\",\"1\"\n\"01.07.2023 01:00 - 01.07.2023 02:00\",\"n/e\"\n",
                          "price") == "2023-07-01 00:00 Europe/Brussels Price [EUR/MWh]: 1 nan");
}

}  // namespace
}  // namespace gridfront::testing
