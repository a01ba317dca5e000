#include <gmock/gmock.h>

#include "host/data/stretches.hpp"
#include "host/io/input_bytes.hpp"
#include "tests/support/data_files.hpp"

namespace skybid::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string input_file(const std::string& name) {
    return read_bytes(SKYBID_SOURCE "/tests/fixtures/inputs/" + name, max_data_bytes);
}

/// A file with the layout of a public one, and invented values.
struct FieldFile {
    const char* name;
    const char* key;
    const char* holds;
    double duration_s = 0;
    const char* lines = "";    ///< Without which it is refused.
    const char* warning = "";  ///< Its only one.
};

class FieldFiles : public DataFiles, public testing::WithParamInterface<FieldFile> {};

TEST_P(FieldFiles, AreReadRightlyOrAskedAbout) {
    const FieldFile& file = GetParam();
    const std::string text = input_file(file.name);
    if (*file.lines != '\0') {
        EXPECT_THAT(offers_in(refusal(file.key, text)), testing::Contains(std::string(file.lines) + "\n"));
    }
    const LoadedData loaded = load(file.key, text, file.lines);
    EXPECT_THAT(loaded.summary, HasSubstr(file.holds));
    EXPECT_EQ(loaded.dataset->duration_s, file.duration_s);
    EXPECT_THAT(join(loaded.warnings), HasSubstr(file.warning));
    EXPECT_EQ(loaded.warnings.size(), *file.warning != '\0' ? 1 : 0);
    if (file.duration_s == 210) {
        EXPECT_THAT(loaded.summary, testing::EndsWith("median speed 2.0 m/s"));
    }
}

constexpr const char* three_movers = "24 rows, 3 movers over 420 m by 200 m";

INSTANTIATE_TEST_SUITE_P(
    Data, FieldFiles,
    testing::Values(
        FieldFile{"wkt_semicolon.txt", "trace", three_movers, 210,
                  "columns = { latitude = 3, longitude = 3, time = 2, id = 1 }"},
        FieldFile{"wkt_header.csv", "trace", three_movers, 210},
        FieldFile{"merged_movers.csv", "trace", "3 movers over 420 m by 2.0 km", 212, "", "took \"uav\" as the"},
        FieldFile{"hhmmss.csv", "trace", three_movers, 210}, FieldFile{"mmss.csv", "trace", three_movers, 210},
        FieldFile{"xy_feet.csv", "places", "metres (assumed; set `unit`"},
        FieldFile{"xy_km.csv", "places", "24 places over 1.8 km by 2.0 km", 0, "unit = \"km\""},
        FieldFile{"repeated_sites.csv", "places", "81 rows, 24 places", 0, "", "left out 57 rows"},
        FieldFile{"trips_same_stamp.csv", "trace", "8 trips", 900, "", "4 trips of no duration"},
        FieldFile{"gps_spike.csv", "trace", "1 mover over 201 m by 0 m", 100, "", "dropped 1 fix"},
        FieldFile{"headerless_metres.txt", "trace", "1 mover over 420 m", 210,
                  "columns = { x_m = 3, y_m = 4, time = 1 }"},
        FieldFile{"sumo_person.csv", "trace", "2 movers", 210,
                  R"(columns = { x_m = "vehicle_x", y_m = "vehicle_y", time = "timestep_time", id = "vehicle_id" })",
                  "skipped 8 rows"},
        FieldFile{"no_time.csv", "trace", "1 mover over 420 m", 105, "step_s = 15"},
        FieldFile{"polyline.csv", "trace", "3 rows, 3 movers", 32, "step_s = 15"},
        FieldFile{"ais_one_day.csv", "trace", three_movers, 210},
        FieldFile{"foursquare.csv", "trace", three_movers, 210},
        FieldFile{"dms.csv", "places", "24 places over 699 m by 1.1 km"},
        FieldFile{"chinese.csv", "trace", "time = \"时间\", id = \"车辆编号\"", 210},
        FieldFile{"ring.csv", "trace", "4 movers", 120}, FieldFile{"fcd.xml", "trace", "1 mover over 420 m", 210},
        FieldFile{"track.gpx", "trace", "1 mover over 420 m", 210},
        FieldFile{"ns2.tcl", "trace", "1 mover over 420 m", 210}, FieldFile{"sites.geojson", "places", "24 places"}),
    [](const auto& file) { return split(file.param.name, '.')[0]; });

using Readings = DataFiles;

TEST_F(Readings, EveryGuessHasAKey) {
    EXPECT_THAT(load("places", input_file("xy_feet.csv"), "unit = 'ft'").summary, HasSubstr("1.5 km by 914 m"));
    const std::string plain = content("trace", "time,x_m,y_m\n0,0,0\n30.5,61,0\n");
    EXPECT_EQ(content("trace", "time~x~y\n0~0~0\n30500~61~0\n", "separator = '~'\ntime_format = 'ms'\nunit = 'm'"),
              plain);
    EXPECT_EQ(content("trace", "time,x_km,y_km\nh9m59s50,0,0\nh10m00s20.5,0.061,0\n", "time_format = 'h%Hm%Ms%S.%f'"),
              plain);
    EXPECT_EQ(content("trace", "x_m,y_m\n0,0\n61,0\n", "step_s = 30.5"), plain);
    EXPECT_EQ(
        content("trace", "\xe7\xe1\xf3,x_m,y_m\n0,0,0\n30.5,61,0\n", "encoding = 'cp1253'\ncolumns = { time = 'ηασ' }"),
        plain);
    for (const char* line :
         {"unit = 'yards'", "separator = 'ab'", "encoding = 'klingon'", "time_format = 'iso'", "step_s = 0"}) {
        EXPECT_THAT(refusal("trace", "", line), HasSubstr("s.toml:2: " + split(line, ' ')[0]));
    }
}

TEST_F(Readings, DaysAndMonthsThatMatterAreAskedFor) {
    const std::string text = "time,x_m,y_m\n1/2/24 11:59 PM,0,0\n1/2/24 11:58 PM,60,0\n1/3/24 12:00 AM,120,0\n";
    EXPECT_THAT(offers_in(refusal("trace", text)),
                testing::UnorderedElementsAre("time_format = \"%m/%d/%y %I:%M %p\"\n",
                                              "time_format = \"%d/%m/%y %I:%M %p\"\n"));
    EXPECT_EQ(load("trace", text, "time_format = '%m/%d/%y %I:%M %p'").dataset->duration_s, 120);
}

TEST_F(Readings, WhatIsPossibleButUnlikelyIsAskedAbout) {
    EXPECT_THAT(offers_in(refusal("trace", "time,lat,lon\n0,46.2,7.3\n1000,46.20002,7.3\n2000,46.20004,7.3\n")),
                ElementsAre("time_format = \"ms\"\n", "time_format = \"s\"\n"));
    EXPECT_THAT(offers_in(refusal("trace", "time,x,y\n0,0.1,0.2\n1,0.4,0.2\n2,0.7,0.2\n")),
                ElementsAre("unit = \"m\"\n", "unit = \"km\"\n"));
    const std::string slow_zigzag =
        "who,time,x_m,y_m\na,0,0,0\nb,30,0,900\na,60,9,0\nb,90,9,900\na,120,18,0\nb,150,18,900\n";
    EXPECT_THAT(offers_in(refusal("trace", slow_zigzag)),
                ElementsAre(HasSubstr("id = \"who\""), testing::Not(HasSubstr("id"))));
}

TEST_F(Readings, WhatPhysicsForbidsIsRefused) {
    EXPECT_THAT(refusal("trace", "time,lat,lon\n0,46,7\n1,46.1,7\n2,46.2,7\n"), HasSubstr("the movers would go at"));
    EXPECT_THAT(refusal("places", "x,y\n46200000,7300000\n49200000,7900000\n"), HasSubstr("would spread over"));
    EXPECT_THAT(refusal("trace", "time,x_m,y_m\n59:50.0,0,0\n59:55.0,9,0\n00:00.0,18,0\n00:05.0,27,0\n"),
                HasSubstr("only minutes and seconds"));
}

TEST_F(Readings, RowsThatAreNotUsedAreCounted) {
    std::string text = "id,time,x_m,y_m\nb,0,5,5\na,0,0,0\na,1,500,500\n";
    for (int second = 0; second < 40; ++second) {
        text += fmt::format("a,{},{},0\n", second, second < 30 ? second : 9000 + second);
    }
    const LoadedData loaded = load("trace", text);
    EXPECT_THAT(loaded.warnings,
                ElementsAre(HasSubstr("1 fix with the time and position of another"), HasSubstr("cannot follow 1 fix"),
                            HasSubstr("dropped 1 fix that jumped"), HasSubstr("cut the paths at 1 jump")));
    EXPECT_EQ(loaded.dataset->tracks.size(), 3);
}

TEST_F(Readings, ARowNumberIsNoIdAndACoarseClockNoClash) {
    EXPECT_EQ(content("trace", "id,time,x_m,y_m\n1,0,0,0\n2,9,9,0\n"),
              content("trace", "time,x_m,y_m\n0,0,0\n9,9,0\n"));
    EXPECT_THAT(load("trace", "id,time,x_m,y_m\na,10:00,0,0\na,10:00,300,0\na,10:01,600,0\na,10:01,900,0\n").warnings,
                ElementsAre(HasSubstr("2 fixes with the time of another")));
}

TEST_F(Readings, AnEmptyMiddleGivesWayToTheBusiestSpot) {
    const std::string ring = input_file("ring.csv");
    EXPECT_NO_THROW(static_cast<void>(Stretches::of(*load("trace", ring).dataset, {500, 500}, 1)));
    try {
        static_cast<void>(Stretches::of(*load("trace", ring, "centre = [46.2, 7.3]").dataset, {500, 500}, 1));
        ADD_FAILURE() << "the user's centre was moved";
    } catch (const InputError& error) {
        const std::string offer = offers_in(error.what()).at(0);
        EXPECT_NO_THROW(static_cast<void>(Stretches::of(*load("trace", ring, offer).dataset, {500, 500}, 1)));
    }
}

TEST_F(Readings, ARunOfAMisreadFileIsKeptApart) {
    // The hashes and the folder's name are those of release 633a95a.
    EXPECT_THAT(load("trace", input_file("trips_same_stamp.csv")).dataset->hash,
                testing::StartsWith("aa8089618eac7dde"));
    EXPECT_THAT(load("trace", input_file("trips_same_stamp.csv")).dataset->misread_hash, IsEmpty());
    box.write("d.csv", input_file("hhmmss.csv"));
    box.write("s.toml", "model = 'procurement'\ntrials = 2\n[data]\ntrace = 'd.csv'");
    box.write("results/s-0f2b7319/summary.csv", "old");
    EXPECT_THAT(box.shell("skybid run s.toml --backend cpu").err,
                HasSubstr("results/s-0f2b7319 holds results of a release that read this data otherwise"));
    EXPECT_EQ(box.read("results/s-0f2b7319/summary.csv"), "old");
}

}  // namespace
}  // namespace skybid::test
