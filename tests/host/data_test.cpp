#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>
#include <array>

#include "host/data/neighbourhoods.hpp"
#include "host/data/seats.hpp"
#include "host/io/table/moments.hpp"
#include "tests/support/data_files.hpp"
#include "tests/support/properties.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

class Data : public DataFiles {
  protected:
    /// The refusal must first offer a line with which the file reads as the clean one.
    void expect_cure(const std::string& key, const std::string& text, const std::string& clean) const {
        const std::string message = refusal(key, text);
        const Names offers = offers_in(message);
        ASSERT_FALSE(offers.empty()) << message;
        EXPECT_EQ(content(key, text, offers[0]), content(key, clean)) << message;
    }

    const std::string sites = "lat,lon\n-37.81,144.97\n-37.815,144.96\n-37.82,144.965\n";
    const std::string ride =
        "id,time,lat,lon\na,0,37.751,-122.391\na,60,37.752,-122.392\nb,30,37.753,-122.393\nb,90,37.754,-122.394\n";
};

TEST_F(Data, DegreesBecomeMetres) {
    // On WGS84 at 60 degrees north, a degree is 111,412 m northwards and 55,800 m eastwards.
    Neighbourhoods places(load("places", "lat,lon\n60,10\n60.01,10\n60,10.01\n").dataset, 3);
    std::span<const Vec2> near;
    for (u32 word = 0; near.empty() || near[1].x < 1; word += 0x60000000) {
        near = places.around(word);
    }
    EXPECT_NEAR(near[1].x, 558.0, 0.05);
    EXPECT_NEAR(near[2].y, 1114.12, 0.05);
    const auto trace = load("trace", "time,lat,lon\n0,60,10\n5,60.01,10.01\n", "centre = [10, 60]").dataset;
    EXPECT_NEAR(trace->fixes[1].x_m, 557.83, 0.05);
    EXPECT_NEAR(trace->fixes[1].y_m, 1114.16, 0.05);
}

TEST_F(Data, PlacesComeInManyLayouts) {
    for (const char* text :
         {",Longitude,Latitude,site id,cell_id\n0,144.97,-37.81,7,1\n1,144.96,-37.815,7,2\n2,144.965,-37.82,8,3\n",
          "\"lat\" \"lon\"\n\"1\" -37.81 144.97\n\"2\" -37.815 144.96\n\"3\" -37.82 144.965\n",
          "Sites, 2024\nsent,3,of,12\n\nx,y,n\n144.97,-37.81,\"a, b\"\n144.96,-37.815,\"c\nd\"\n144.965,-37.82,e",
          "geometry\nPOINT (144.97 -37.81)\nPOINT (144.96 -37.815)\nPOINT(144.965 -37.82)\n",
          "name,location\na,\"(-37.81, 144.97)\"\nb,\"(-37.815, 144.96)\"\nc,\"(-37.82, 144.965)\"\n",
          "# gpsLat gpsLng\n37.81°S 144.97E\n37.815°S 144.96E\n37.82°S 144.965E\n",
          "lat,lon\n-37.81,144.97\n,\nNA,NA\n-37.815,144.96\n0,0\n91,1\n-37.82,144.965\n51.5,-0.1\n"}) {
        EXPECT_EQ(content("places", text), content("places", sites)) << text;
    }
    EXPECT_THAT(load("places", sites + "n/a,1\n-95,2\n").warnings, testing::ElementsAre(HasSubstr("skipped 2 rows")));
}

TEST_F(Data, TracesComeInManyLayouts) {
    const auto with_times = [](const char* header, const std::array<const char*, 4>& t) {
        return fmt::format(
            "vehicle,{},lat,lon\n2,{},37.754,-122.394\n1,{},37.751,-122.391\n2,{},37.753,-122.393\n1,{},37.752,-122."
            "392\n",
            header, t[3], t[0], t[1], t[2]);
    };
    for (const std::string& text :
         {with_times("timestamp", {"1715680000000", "1715680030000", "1715680060000", "1715680090000"}),
          with_times("Date,Time",
                     {"2024-05-14,23:59:00", "2024-05-14,23:59:30", "2024-05-15,00:00:00", "2024-05-15,00:00:30"}),
          with_times("when", {"2024-05-14T10:00:00Z", "2024-05-14T12:00:30+02:00", "2024-05-14T05:01:00.000-0500",
                              "2024-05-14 10:01:30 UTC"}),
          with_times("time", {"5/12/2024 11:59:00 PM", "5/12/2024 11:59:30 PM", "5/13/2024 12:00:00 AM",
                              "5/13/2024 12:00:30 AM"}),
          with_times("time", {"45426.4166666667", "45426.4170138889", "45426.4173611111", "45426.4177083333"}),
          with_times("time", {"45426.123456", "45456.123456", "45486.123456", "45516.123456"}),
          with_times("ｔｉｍｅ", {"０", "３０", "６０．０", "９０"}),
          with_times("time", {"１０：００：００", "10:00:3０", "10:01:00", "10:01:30"}),
          with_times("time", {"20240514095900", "20240514095930", "20240514100000", "20240514100030"})}) {
        EXPECT_EQ(content("trace", text), content("trace", ride)) << text;
    }
    EXPECT_EQ(
        content("trace",
                "orderid,bikeid,start_time,start_location_x,start_location_y,end_time,end_location_x,end_location_y\n"
                "1,9,30,-122.393,37.753,90,-122.394,37.754\n2,9,0,-122.391,37.751,60,-122.392,37.752"),
        content("trace", ride));
}

TEST(Moments, AreReadInTheUsualSpellings) {
    for (const char* text : {"2024-05-14 13:05:09", "2024/5/14 13:05:09.0000001", "14.05.2024 13:05:09",
                             "14/05/24 1:05:09 pm", "14-May-2024 13:05:09", "May 14th, 2024 at 1:05:09 PM",
                             "Tue May 14 13:05:09 UTC 2024", "Tue, 14 May 2024 15:05:09 +0200", "14/May/2024:13:05:09",
                             "20240514T130509Z", "2024年5月14日 13:05:09", "2024-05-14 09:05:09 EDT"}) {
        EXPECT_EQ(table::read_moment(text, table::DayOrder::day_first).value_or(table::Moment()).microseconds,
                  1'715'691'909'000'000)
            << text;
    }
    for (const char* text : {"2023-02-29", "25:00", "2024-05-14 13:05 IST", "yesterday", "1-2"}) {
        EXPECT_FALSE(table::read_moment(text, table::DayOrder::day_first)) << text;
    }
}

TEST_F(Data, WhatIsAmbiguousIsRefusedWithTheLineToAdd) {
    expect_cure("trace", "37.751 -122.391 0 1213084600\n37.752 -122.392 1 1213084660\n",
                "time,lat,lon\n0,37.751,-122.391\n60,37.752,-122.392\n");
    expect_cure("trace",
                "day_id,taxi_id,time,lat,lon\n1,a,0,37.751,-122.391\n1,a,60,37.752,-122.392\n1,b,30,37.753,-122.393\n1,"
                "b,90,37.754,-122.394\n",
                ride);
    expect_cure("places", "x,y\n-37.81,144.97\n-37.815,144.96\n-37.82,144.965\n", sites);
    expect_cure("places", "x,y\n1,2\n50,60\n80,10\n", "x_m,y_m\n1,2\n50,60\n80,10\n");
    expect_cure("places", "n,position\na,\"47.1,8.5\"\nb,\"47.2,8.6\"\n", "lat,lon\n47.1,8.5\n47.2,8.6\n");
    EXPECT_THAT(refusal("trace", "time,x_m,y_m\n01/02/2024 10:00,0,0\n01/02/2024 10:01,5,5\n02/02/2024 9:00,5,5\n"),
                HasSubstr("d.csv:2: 01/02/2024 10:00 could have the day or the month first"));
    EXPECT_THAT(refusal("trace", "time,x_m,y_m\n0,0,0\n0,9,9\n1,1,1\n1,8,8\n"),
                HasSubstr("they are of several movers"));
    EXPECT_THAT(refusal("places", "lon,lat\n-37.81,144.97\n-37.815,144.96\n"),
                HasSubstr("2 of 2 rows have no usable position"));
    EXPECT_THAT(refusal("places", "lat,lon\n-37,81,144,97\n-37,815,144,96\n"),
                HasSubstr("the header has 2 names, but the rows have 4 cells"));
    EXPECT_THAT(refusal("places", sites + "\"1,2\n3,4\n"), HasSubstr("d.csv:5: a quote opens"));
    EXPECT_THAT(refusal("places", sites, "columns = { latitude = 'latt' }"), HasSubstr("did you mean lat?"));
    EXPECT_THAT(refusal("places", ""), HasSubstr("it is empty"));
}

TEST_F(Data, ATableReadsTheSameHoweverItIsWritten) {
    check_property(150, [&] {
        const std::string separator = *rc::gen::element<std::string>(",", ";", "\t", " ", ", ");
        const bool decimal_comma = separator[0] != ',' && *rc::gen::arbitrary<bool>();
        const std::string quote = *rc::gen::element<std::string>("", "\"");
        const std::string end = *rc::gen::element<std::string>("\n", "\r\n", "\r", "\n\n");
        const std::string date =
            *rc::gen::element<std::string>("2024-05-14T", "14.05.2024 ", "5/14/2024 ", "14-May-2024 ");
        std::vector<Names> rows;
        std::string clean = "id,time,lat,lon\n";
        for (int i = 0, count = *rc::gen::inRange(4, 40); i < count; ++i) {
            const std::string position = fmt::format("{:.5f},{:.5f}", 47 + *rc::gen::inRange(0, 999) * 1e-5,
                                                     -8 + *rc::gen::inRange(0, 999) * 1e-5);
            clean += fmt::format("{},{},{}\n", i % 2, 60 * i, position);
            Names cells = split(fmt::format("caf\xc3\xa9,{},{}10:{:02}:00,{}", i % 2, date, i, position), ',');
            for (std::string& cell : std::span(cells).last(decimal_comma ? 2 : 0)) {
                cell[cell.find('.')] = ',';
            }
            rows.insert(rows.begin() + *rc::gen::inRange(0, i + 1), cells);
        }
        rows.insert(rows.begin(), *rc::gen::element(Names{"note", "ID", "TIME", "LATITUDE", "LONGITUDE"},
                                                    Names{"note", "track_id", "Timestamp", "Lat", "Lng"}));
        std::string text = *rc::gen::element<std::string>("", "Rides of May" + end);
        for (const Names& cells : rows) {
            text += quote + join(cells, quote + separator + quote) + quote + end;
        }
        box.write("utf8", text);
        const std::string saved = box.must(
            *rc::gen::element<std::string>("cat", "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE",
                                           "iconv -f UTF-8 -t CP1252", "gzip -c", "printf '\\357\\273\\277'; cat") +
            " utf8");
        RC_ASSERT(content("trace", saved) == content("trace", clean));
    });
}

TEST_F(Data, ScenariosAndMarketsReadTheSameHoweverTheyAreSaved) {
    box.write("s.toml", "title = 'Zürich'\nmodel = 'double_auction'\n[parameters]\nradius_m = 99.5\n");
    const std::string market = box.must("skybid sample s.toml | tee m.json");
    const std::string solution = box.must("skybid solve m.json");
    for (const std::string save : {"iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t CP1252", "sed 's/$/\\r/'",
                                   "tr '\\n' '\\r'", "sed '1s/^/\\xef\\xbb\\xbf/'"}) {
        EXPECT_EQ(box.must(save + " < s.toml > 'ü s.toml' && LC_ALL=de_DE.UTF-8 skybid sample 'ü s.toml'"), market)
            << save;
        EXPECT_EQ(box.must(save + " < m.json | skybid solve -"), solution) << save;
    }
    EXPECT_EQ(box.must("sed \"s/'Zürich'/\\\"予定表\\\"/\" s.toml | iconv -f UTF-8 -t CP932 | skybid sample -"),
              market);
}

TEST_F(Data, AUserFollowsStretchesCutAtGapsAndAtTheAreasEdge) {
    // Eastwards at 1 m/s through a square of 100 m; after a gap, a fix alone.
    const auto data = load("trace", "time,x_m,y_m\n0,-100,0\n200,100,0\n9000,0,30\n", "centre = [0, 0]").dataset;
    Path path(5);
    Stretches::of(*data, {100, 100}, 30)
        ->follow(
            [](int /*draw*/) {
                return RandomWords{0x80000000, 0, 0, 0};
            },
            30, path);
    for (int step = 0; step < 5; ++step) {
        EXPECT_NEAR(path[step].x, (50 + 30 * step) % 100, 1e-3);
        EXPECT_EQ(path[step].y, 50);
    }
    const auto elsewhere = load("trace", "time,x_m,y_m\n0,-100,0\n200,100,0\n", "centre = [0, 900]").dataset;
    EXPECT_THAT(
        [&] {
            static_cast<void>(Stretches::of(*elsewhere, {100, 100}, 30));
        },
        testing::ThrowsMessage<InputError>(HasSubstr("set `centre`")));
}

TEST_F(Data, ASeatIsKeptWhileItsMoverIsPresent) {
    const auto data = load("trace", "id,time,x_m,y_m\na,0,1,0\na,10,1,0\nb,10,2,0\nb,30,2,0\nc,20,3,0\nc,20.5,3,0\n",
                           "centre = [0, 0]")
                          .dataset;
    Path seats(8);
    fill_seats(
        *data, {{10, 10}, 4, 10}, 2, [](int /*step*/, int /*seat*/) { return RandomWords{}; }, seats);
    std::vector<float> xs(seats.size());
    std::transform(seats.begin(), seats.end(), xs.begin(), [](Vec2 seat) { return max(seat.x - 5, 0.0F); });
    EXPECT_THAT(xs, testing::ElementsAre(1, 0, 1, 2, 3, 2, 0, 2));
    EXPECT_THROW(require_window(*data, {{10, 10}, 5, 10}), InputError);
}

TEST_F(Data, ALoneLatitudeIsNeverSuggestedAsMetres) {
    EXPECT_THAT(
        refusal("trace", "id,time,latitude\n1,0,47.1\n1,60,47.2\n"),
        testing::AllOf(HasSubstr("no column has a usual name for the longitude"), testing::Not(HasSubstr(" = "))));
}

TEST_F(Data, ARunSaysWhatItUnderstoodAndDrawsIt) {
    box.write("a b/1.txt", "time lat lon\n0 47.001 8.001\n900 47.002 8.003\n");
    box.write("a b/2.txt", "time;lat;lon\n0;47,003;8,001\n600;47,001;8,002\n");
    box.write("a b/s.toml",
              "model = 'procurement'\ntrials = 2\n[parameters]\nslots = 3\n[data]\ntrace = ['1.txt', "
              "'2.txt']\nsimultaneous = true");
    const std::string said = box.shell("skybid run 'a b/s.toml' --backend cpu --out r").err;
    EXPECT_THAT(
        said,
        HasSubstr(
            "2 files: 4 rows, 2 movers over 152 m by 222 m and 15 min; read with columns = { latitude = \"lat\""));
    EXPECT_THAT(said, HasSubstr("fills only about"));
    box.must("rm -r 'a b' r/figures && skybid report r");
    EXPECT_THAT(box.read("r/figures/data.svg"), HasSubstr("the community of trial 0"));
}

}  // namespace
}  // namespace skybid::test
