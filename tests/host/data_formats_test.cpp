#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>
#include <array>

#include "tests/support/data_files.hpp"
#include "tests/support/properties.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;
using Formats = DataFiles;

/// Where a mover of an invented trace is after some steps of 30 s, in whole metres. One of those is also a tenth of a
/// second of arc, so that degrees with minutes and seconds can hold the trace exactly.
struct Visit {
    int mover;
    int step;
    int east;
    int north;

    [[nodiscard]] int seconds() const { return 30 * step; }
    [[nodiscard]] double longitude() const { return 97 + east / 36000.0; }
    [[nodiscard]] double latitude() const { return 46 + north / 36000.0; }

    /// From 11:58:00, with this between its parts.
    [[nodiscard]] std::string clock(const char* mark = ":") const {
        const int all = 43'080 + seconds();
        return fmt::format("{1}{0}{2:02}{0}{3:02}", mark, all / 3600, all / 60 % 60, all % 60);
    }
    [[nodiscard]] std::string stamp() const { return "2023-03-04T" + clock() + "Z"; }
};

using Journey = std::vector<Visit>;
using Trace = std::vector<Journey>;

Trace invent_trace() {
    Trace trace(*rc::gen::inRange(2, 6));
    const int steps = *rc::gen::inRange(6, 14);
    for (int mover = 0; mover < count_of(trace); ++mover) {
        Visit visit{mover, 0, 1000, 1000 + 900 * mover};
        for (; visit.step < steps; ++visit.step) {
            visit.east += *rc::gen::inRange(30, 90);
            visit.north += *rc::gen::inRange(-30, 30);
            trace[mover].push_back(visit);
        }
    }
    return trace;
}

template <class Items, class Write>
std::string each(const Items& items, Write write, const char* between = "") {
    Names parts;
    std::ranges::transform(items, std::back_inserter(parts), write);
    return join(parts, between);
}

/// A line for each visit, in order of time.
template <class Write>
std::string rows(const Trace& trace, Write write) {
    return each(trace[0], [&](const Visit& now) {
        return each(trace, [&](const Journey& journey) { return write(journey[now.step]) + "\n"; });
    });
}

/// The same, from a pattern with named fields.
std::string rows(const Trace& trace, const char* pattern) {
    const auto angle = [](int degrees, int tenths) {
        return fmt::format("{}°{}'{}.{}\"", degrees, tenths / 600, tenths / 10 % 60, tenths % 10);
    };
    return rows(trace, [&](const Visit& v) {
        using fmt::arg;
        return fmt::format(fmt::runtime(pattern), arg("id", v.mover), arg("s", v.seconds()), arg("x", v.east),
                           arg("y", v.north), arg("lon", v.longitude()), arg("lat", v.latitude()),
                           arg("clock", v.clock()), arg("hhmmss", v.clock("")), arg("stamp", v.stamp()),
                           arg("km_x", v.east / 1000.0), arg("km_y", v.north / 1000.0),
                           arg("dms_lon", angle(97, v.east)), arg("dms_lat", angle(46, v.north)));
    });
}

/// For each journey, `pattern` around a text for each visit.
std::string journeys(const Trace& trace, const char* pattern, const char* visit, const char* between,
                     const char* apart) {
    return each(
        trace,
        [&](const Journey& journey) {
            Names lines = split(rows({journey}, visit), '\n');
            std::erase(lines, "");
            return fmt::format(fmt::runtime(pattern), join(lines, between));
        },
        apart);
}

struct Saved {
    std::string text;
    bool is_asked_about = false;  ///< The right line is then among those offered.
    std::string more{};
};

std::vector<Saved> in_degrees(const Trace& t) {
    const auto track = [](const Journey& journey) {
        return "<Placemark><gx:Track>" + rows({journey}, "<when>{stamp}</when>") +
               rows({journey}, "<gx:coord>{lon} {lat} 0</gx:coord>") + "</gx:Track></Placemark>";
    };
    const char* point = R"({{"type":"Feature","properties":{{"uid":{id},"time":"{stamp}"}},)"
                        R"("geometry":{{"type":"Point","coordinates":[{lon},{lat}]}}}})";
    return {
        {"date,time,taxi_id,lon,lat\n" + rows(t, "20230304,{hhmmss},{id},{lon},{lat}")},
        {"# Timestamp,MMSI,Latitude,Longitude\n" + rows(t, "04/03/2023 {clock},{id},{lat},{lon}")},
        {"userId,venueId,lat,lon,utc\n" + rows(t, "{id},v{s}_{id},{lat},{lon},Sat Mar 04 {clock} -0500 2023")},
        {"ship;time;lat;lon\n" + rows(t, "S{id};{s};{dms_lat}N;{dms_lon}E")},
        {"id;time;position\n" + rows(t, "{id};{s};{dms_lat}N {dms_lon}E")},
        {"started_at,geom,user_id\n" + rows(t, "2023-03-04 {clock},SRID=4326;POINT Z ({lon} {lat} 3),{id}")},
        {rows(t, "{id};2023-03-04 {clock};POINT({lat} {lon})"), true},
        {rows(t, "{id} {lat} {lon} 0 2023-03-04 {clock}"), true},
        {"a,b,c,d\n" + rows(t, "{lon},{lat},{stamp},m{id}"), true},
        {"trip,route\n" + journeys(t, "1,\"LINESTRING ({})\"", "{lon} {lat}", ", ", "\n"), false, "step_s = 30"},
        {"trip,route\n" + journeys(t, "1,\"[{}]\"", "[{lon},{lat}]", ",", "\n"), false, "step_s = 30"},
        {"<gpx>" +
         journeys(t, "<trk><trkseg>{}</trkseg></trk>", "<trkpt lat='{lat}' lon='{lon}'><time>{stamp}</time></trkpt>",
                  "", "") +
         "</gpx>"},
        {"<?xml version='1.0'?>\n<kml xmlns:gx='gx'>" + each(t, track) + "</kml>"},
        {"<kml>" +
             journeys(t, "<Placemark><LineString><coordinates>{}</coordinates></LineString></Placemark>",
                      "{lon},{lat},0", "\n", "") +
             "</kml>",
         false, "step_s = 30"},
        {R"({"type":"FeatureCollection","features":[)" + journeys(t, "{}", point, ",", ",") + "]}"},
        {rows(t, point)},
        {"[" + journeys(t, R"({{"type":"LineString","coordinates":[{}]}})", "[{lon},{lat},0,{s}]", ",", ",") + "]"}};
}

std::vector<Saved> in_metres(const Trace& t) {
    const auto timestep = [&](const Visit& now) {
        const auto vehicle = [&](const Journey& journey) {
            const Visit& v = journey[now.step];
            return fmt::format("<vehicle id='{}' x='{}' y='{}'/>", v.mover, v.east, v.north);
        };
        return fmt::format("<timestep time='{}'>{}</timestep>\n", now.seconds(), each(t, vehicle));
    };
    return {{"uav,time,x,y\n" + rows(t, "{id},{s},{x},{y}")},
            {"id,time,x (km),y (km)\n" + rows(t, "{id},{s},{km_x},{km_y}")},
            {"id,time,x,y\n" + rows(t, "{id},{s}000,{x},{y}"), true},
            {rows(t, "{s}\t{id}\t{x}.0\t{y}.0"), true},
            {"<fcd-export>" + each(t[0], timestep) + "</fcd-export>"},
            {journeys(t, "{}", "{s} {x} {y}", " ", "\n")},
            {"#3D\n" + journeys(t, "{}", "{s} {x} {y} 9", " ", "\n")},
            {"0 600 0 9000 0 9000\n" + rows(t, "{s} n{id} {x} {y}")}};
}

TEST_F(Formats, OneTraceGivesTheSameMoversInEveryLayoutAndEveryOfferLoads) {
    check_property(12, [&] {
        const Trace trace = invent_trace();
        const auto expect_same = [&](const std::vector<Saved>& layouts, const char* header, const char* pattern) {
            const std::string clean = content("trace", header + rows(trace, pattern));
            for (const Saved& saved : layouts) {
                const std::string message = refusal("trace", saved.text, saved.more);
                Names outcomes;
                for (const std::string& offer : message == "accepted" ? Names{saved.more} : offers_in(message)) {
                    outcomes.push_back(content("trace", saved.text, offer));
                }
                if ((message != "accepted") != saved.is_asked_about || find_name(outcomes, clean) == none) {
                    RC_FAIL(saved.text + "\n" + message);
                }
            }
        };
        expect_same(in_degrees(trace), "id,time,lat,lon\n", "{id},{s},{lat},{lon}");
        expect_same(in_metres(trace), "id,time,x_m,y_m\n", "{id},{s},{x},{y}");
    });
}

TEST_F(Formats, AnNs2NodeArrivesPausesAndIsTurned) {
    // 100 m at 2 m/s, a pause of an hour, and then half of the way north before it is sent back.
    const std::string script =
        "# made by hand\n$node_(7) set X_ 0.0\n$node_(7) set Y_ 0.0\n$node_(7) set Z_ 0.0\n$god_ set-dist 0 1 2\n"
        "$ns_ at 3700 \"$node_(7) setdest 100 0 5\"\n$ns_ at 0 \"$node_(7) setdest 100 0 2\"\n"
        "$ns_ at 3650 \"$node_(7) setdest 100 100 1\"\n";
    const auto data = load("trace", script, "centre = [0, 0]").dataset;
    const auto is_at = [](double time_s, float x_m, float y_m) { return testing::FieldsAre(time_s, x_m, y_m); };
    EXPECT_THAT(data->fixes, testing::ElementsAre(is_at(0, 0, 0), is_at(50, 100, 0), is_at(3650, 100, 0),
                                                  is_at(3700, 100, 50), is_at(3710, 100, 0)));
    EXPECT_EQ(data->tracks.size(), 1);
}

TEST_F(Formats, AnNs2NodeThatIsPlacedLateJoinsLate) {
    const auto node = [](int id, int time_s) {
        return fmt::format("$node_({0}) set X_ 0\n$node_({0}) set Y_ 0\n$ns_ at {1} \"$node_({0}) setdest 10 0 1\"\n",
                           id, time_s);
    };
    EXPECT_EQ(content("trace", node(0, 5) + node(1, 100)),
              content("trace", "id,time,x_m,y_m\n0,0,0,0\n0,5,0,0\n0,15,10,0\n1,100,0,0\n1,110,10,0\n"));
}

TEST_F(Formats, PlacesAreThePointsAndTheRestIsCounted) {
    const std::string clean = content("places", "lat,lon\n46.2,7.3\n46.21,7.31\n");
    for (const char* text :
         {"<gpx><wpt lat='46.2' lon='7.3'/><wpt lat='46.21' lon='7.31'/><rte><rtept lat='1' lon='1'/></rte></gpx>",
          "<kml><Placemark><Point><coordinates>7.3,46.2</coordinates></Point><Polygon/></Placemark>"
          "<Placemark><Point><coordinates> 7.31, 46.21, 0 </coordinates></Point></Placemark></kml>",
          R"({"type":"GeometryCollection","geometries":[{"type":"MultiPoint","coordinates":[[7.3,46.2],[7.31,46.21]]},)"
          R"({"type":"Polygon","coordinates":[]}]})",
          R"([{"geometry":{"type":"MultiPoint","coordinates":[[7.3,46.2],[7.31,46.21]]}},{"geometry":null}])",
          "n,geom\n1,POINT (damaged)\n2,POINT (7.3 46.2)\n3,POINT (7.31 46.21)\n"}) {
        EXPECT_EQ(content("places", text), clean) << text;
        EXPECT_THAT(load("places", text).warnings,
                    testing::ElementsAre(testing::ContainsRegex("left out 1 of its|skipped 1 row")))
            << text;
    }
}

TEST_F(Formats, XmlHasNoEntitiesAndOpensNothingElse) {
    box.write("secret", "<wpt lat='1' lon='1'/>");
    for (const std::string& entity : {std::string("'aaaa'"), "SYSTEM '" + box.path("secret") + "'"}) {
        EXPECT_THAT(refusal("places", "<!DOCTYPE gpx [<!ENTITY e " + entity + ">]><gpx>&e;</gpx>"),
                    HasSubstr("d.csv:1: it declares an entity"));
    }
    EXPECT_THAT(refusal("places", "<?xml version='1.0'?><gpx>" + join(Names(64, "<a>"), "")),
                HasSubstr("more than 64 deep"));
    EXPECT_THAT(refusal("places", "<gpx>\n<wpt lat='1' lon='1'/>\n<wpt"), HasSubstr("d.csv:3: this is not valid XML"));
}

TEST_F(Formats, OthersAreNamedWithTheWayToConvertThem) {
    using namespace std::string_literals;
    EXPECT_THAT(refusal("places", "PAR1\x15\0"s), HasSubstr("a Parquet file, not text; convert it with pandas"));
    EXPECT_THAT(refusal("places", "\0\0\x27\x0a\0\0"s), HasSubstr("a shapefile, not text; convert it with `ogr2ogr"));
    EXPECT_THAT(refusal("places", "PK\x03\x04"), HasSubstr("an Excel spreadsheet"));
    EXPECT_THAT(refusal("trace", "<routes></routes>"), HasSubstr("XML of the kind <routes>"));
    EXPECT_THAT(refusal("trace", R"([{"lat": 1}])"), HasSubstr("has no GeoJSON geometry"));
}

}  // namespace
}  // namespace skybid::test
