#include "host/io/formats/xml_traces.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "host/base/error.hpp"
#include "host/io/formats/xml_stream.hpp"

namespace skybid::formats {
namespace {

using Path = std::span<const XmlElement>;

std::string_view parent_name(Path path) { return path.size() > 1 ? std::string_view(path[path.size() - 2].name) : ""; }

/// Gives rows of id, time, east and north.
class TraceHandler : public XmlHandler {
  public:
    TraceHandler(RowSink& sink, Contents contents) : sink_(sink), wants_places_(contents == Contents::places) {}

  protected:
    void add(const std::array<std::string, 4>& cells, long line) const { sink_.take(cells, line); }
    void leave_out(const char* what) const { ++sink_.left_out[what]; }
    [[nodiscard]] bool wants_places() const { return wants_places_; }

  private:
    RowSink& sink_;
    bool wants_places_;
};

class FloatingCars final : public TraceHandler {
  public:
    using TraceHandler::TraceHandler;

    void open(Path path) override {
        if (const XmlElement& mover = path.back(); parent_name(path) == "timestep") {
            // A person and a vehicle may have one id.
            add({mover.name + " " + mover.attribute("id"), path[path.size() - 2].attribute("time"),
                 mover.attribute("x"), mover.attribute("y")},
                mover.line);
        }
    }

    void close(Path /*path*/) override {}
};

class Gpx final : public TraceHandler {
  public:
    using TraceHandler::TraceHandler;

    void open(Path path) override {
        const std::string& name = path.back().name;
        tracks_ += name == "trk" || name == "rte" ? 1 : 0;
        if (is_point(name)) {
            time_.clear();
        }
    }

    void close(Path path) override {
        const XmlElement& element = path.back();
        if (element.name == "time" && is_point(parent_name(path))) {
            time_ = trim(element.text);
        } else if (is_point(element.name) && (element.name == "wpt") != wants_places()) {
            leave_out(wants_places() ? "points of tracks" : "waypoints");
        } else if (is_point(element.name)) {
            add({std::to_string(tracks_), time_, element.attribute("lon"), element.attribute("lat")}, element.line);
        }
    }

  private:
    static bool is_point(std::string_view name) { return name == "trkpt" || name == "rtept" || name == "wpt"; }

    u64 tracks_ = 0;
    std::string time_;
};

/// A trace takes what has times, which is tracks and then stamped points, and only failing those the bare lines.
enum class KmlPart { points, lines, stamped_points, tracks };

class Kml final : public TraceHandler {
  public:
    Kml(RowSink& sink, Contents contents, KmlPart wanted) : TraceHandler(sink, contents), wanted_(wanted) {}

    void open(Path path) override {
        const std::string& name = path.back().name;
        folders_ += name == "Folder" ? 1 : 0;
        if (name == "Placemark") {
            ++placemarks_;
            stamp_.clear();
        }
    }

    void close(Path path) override {
        const XmlElement& element = path.back();
        const std::string_view parent = parent_name(path);
        const std::string text(trim(element.text));
        if (parent == "Track" && (element.name == "when" || element.name == "coord")) {
            (element.name == "when" ? times_ : coordinates_).push_back(text);
        } else if ((parent == "TimeStamp" && element.name == "when") ||
                   (parent == "TimeSpan" && element.name == "begin")) {
            stamp_ = text;
        } else if (element.name == "coordinates" && parent == "Point") {
            points_.push_back(text);
        } else if (element.name == "coordinates" && parent == "LineString") {
            add_line(text, element.line);
        } else if (element.name == "Polygon") {
            leave_out("polygons");
        } else if (element.name == "Track") {
            add_track(element.line);
        } else if (element.name == "Placemark") {
            add_points(element.line);
        }
    }

    KmlPart best_seen = KmlPart::lines;

  private:
    bool wants(KmlPart part, const char* name) {
        best_seen = std::max(best_seen, part);
        if (part != wanted_) {
            leave_out(name);
        }
        return part == wanted_;
    }

    void add_position(u64 mover, const std::string& time, std::string_view position, char separator, long line) const {
        Names parts = split(position, separator);
        std::erase(parts, "");
        parts.resize(2);
        add({std::to_string(mover), time, std::string(trim(parts[0])), std::string(trim(parts[1]))}, line);
    }

    void add_points(long line) {
        for (const std::string& point : std::exchange(points_, {})) {
            if (wants(stamp_.empty() || wants_places() ? KmlPart::points : KmlPart::stamped_points, "points")) {
                add_position(folders_, stamp_, point, ',', line);
            }
        }
    }

    void add_line(std::string text, long line) {
        if (!wants(KmlPart::lines, "lines")) {
            return;
        }
        std::ranges::replace_if(
            text, [](char c) { return c == '\n' || c == '\t'; }, ' ');
        std::string position;
        for (const std::string& word : split(text, ' ')) {
            position += word;
            if (!position.empty() && !position.ends_with(',')) {
                add_position(placemarks_, "", std::exchange(position, ""), ',', line);
            }
        }
    }

    void add_track(long line) {
        times_.resize(coordinates_.size());
        if (wants(KmlPart::tracks, "tracks")) {
            for (std::size_t i = 0; i < coordinates_.size(); ++i) {
                add_position(placemarks_, times_[i], coordinates_[i], ' ', line);
            }
        }
        times_.clear();
        coordinates_.clear();
    }

    KmlPart wanted_;
    u64 folders_ = 0;
    u64 placemarks_ = 0;
    std::string stamp_;
    Names points_;
    Names times_;
    Names coordinates_;
};

class RootFinder final : public XmlHandler {
  public:
    explicit RootFinder(RowSink& sink) : sink_(sink) {}

    void open(Path path) override {
        root = path[0].name;
        sink_.is_full = true;
    }

    void close(Path /*path*/) override {}

    std::string root;

  private:
    RowSink& sink_;
};

template <class Handler, class... Arguments>
auto reader(Arguments... arguments) {
    return [=](InputText& input, RowSink& sink) {
        Handler handler(sink, arguments...);
        read_xml(input, sink, handler);
    };
}

KmlPart best_part_of_kml(InputText& input) {
    RowSink nothing{[](Cells /*cells*/, long /*line*/) {}};
    Kml survey(nothing, Contents::trace, KmlPart::points);
    read_xml(input, nothing, survey);
    return survey.best_seen;
}

}  // namespace

std::optional<Format> recognise_xml(std::string_view start, InputText& input, Contents contents) {
    start = start.substr(min(start.find_first_not_of(" \t\n"), start.size()));
    // A table's header may be <id>,<x>,<y>.
    const std::string_view after_tag = start.substr(min(start.find('>'), start.size()), 2);
    if (!start.starts_with('<') || after_tag == ">," || after_tag == ">;" ||
        (start.find("</") == std::string_view::npos && start.find("/>") == std::string_view::npos &&
         !start.starts_with("<?"))) {
        return std::nullopt;
    }
    RowSink sink;
    RootFinder finder(sink);
    read_xml(input, sink, finder);
    const bool wants_places = contents == Contents::places;
    const Names in_degrees{"track_id", "time", "longitude", "latitude"};
    if (finder.root == "fcd-export") {
        return Format{{"id", "time", "x", "y"}, reader<FloatingCars>(contents), "vehicles or persons in its timesteps"};
    }
    if (finder.root == "gpx") {
        return Format{in_degrees, reader<Gpx>(contents), wants_places ? "waypoints" : "tracks or routes"};
    }
    if (finder.root == "kml") {
        return Format{in_degrees, reader<Kml>(contents, wants_places ? KmlPart::points : best_part_of_kml(input)),
                      wants_places ? "points" : "tracks, points with times, or lines"};
    }
    reject(
        "{} is XML of the kind <{}>, and skybid reads only GPX, KML and SUMO's floating-car data, which "
        "`sumo --fcd-output` writes; convert it to one of those, or to CSV",
        input.bytes().path(), excerpt(finder.root));
}

}  // namespace skybid::formats
