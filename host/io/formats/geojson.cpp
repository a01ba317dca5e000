#include "host/io/formats/geojson.hpp"

#include <algorithm>

#include "host/base/error.hpp"
#include "host/base/json.hpp"
#include "host/base/memory_limit.hpp"
#include "host/io/table/column_names.hpp"

namespace skybid::formats {
namespace {

const Node* member(const Node* object, std::string_view key) {
    return object != nullptr && object->as<Node::Table>() != nullptr ? object->find(key) : nullptr;
}

std::span<const Node> items_of(const Node* list) {
    return list != nullptr && list->as<Node::List>() != nullptr ? list->items() : std::span<const Node>();
}

const Node* item(const Node* list, std::size_t index) {
    return index < items_of(list).size() ? &items_of(list)[index] : nullptr;
}

/// Empty for anything but a text or a number.
std::string cell_of(const Node* value) {
    if (value != nullptr && value->is_number()) {
        return to_json(*value);
    }
    return value != nullptr && value->as<std::string>() != nullptr ? std::string(trim(value->text())) : "";
}

/// A geometry that is no collection, with the feature that holds it.
struct Shape {
    std::string type;
    const Node* coordinates = nullptr;
    const Node* feature = nullptr;

    [[nodiscard]] bool is_line() const { return type.ends_with("LineString"); }
    [[nodiscard]] bool is_point() const { return type.ends_with("Point"); }
    [[nodiscard]] const Node* properties() const { return member(feature, "properties"); }

    /// The points of a multi-point, or the lines of a multi-line.
    [[nodiscard]] std::span<const Node> parts() const {
        return type.starts_with("Multi") || coordinates == nullptr ? items_of(coordinates) : std::span(coordinates, 1);
    }

    /// GeoJSON has no times, so programs put a line's in one of several places.
    [[nodiscard]] const Node* times() const {
        for (const Node* holder : {properties(), member(properties(), "coordinateProperties")}) {
            for (const char* key : {"coordTimes", "times", "timestamps", "time"}) {
                if (!items_of(member(holder, key)).empty()) {
                    return member(holder, key);
                }
            }
        }
        return nullptr;
    }

    [[nodiscard]] bool has_times() const {
        return times() != nullptr || (!parts().empty() && item(item(parts().data(), 0), 3) != nullptr);
    }
};

void gather_shapes(const Node& node, const Node* feature, std::vector<Shape>& shapes) {
    const std::string type = cell_of(member(&node, "type"));
    for (const Node* children : {&node, member(&node, "features"), member(&node, "geometries")}) {
        for (const Node& child : items_of(children)) {
            const std::size_t before = shapes.size();
            gather_shapes(child, feature, shapes);
            shapes.resize(max(shapes.size(), before + 1));  // So that it is counted as left out.
        }
    }
    if (const Node* geometry = member(&node, "geometry"); geometry != nullptr) {
        gather_shapes(*geometry, &node, shapes);
    }
    if (const Node* coordinates = member(&node, "coordinates"); coordinates != nullptr) {
        shapes.push_back({type, coordinates, feature});
    }
}

class GeoJson {
  public:
    GeoJson(Document document, Contents contents) : document_(std::move(document)) {
        gather_shapes(document_.root, nullptr, shapes_);
        const auto has_timed_line = [](const Shape& shape) { return shape.is_line() && shape.has_times(); };
        find_properties();
        const bool points_have_times = std::ranges::any_of(properties_, [](const std::string& name) {
            return table::interpret(name).meaning == table::Meaning::time;
        });
        takes_lines =
            contents == Contents::trace && (std::ranges::any_of(shapes_, has_timed_line) ||
                                            (!points_have_times && std::ranges::any_of(shapes_, &Shape::is_line)));
    }

    GeoJson(const GeoJson&) = delete;
    GeoJson& operator=(const GeoJson&) = delete;

    [[nodiscard]] bool is_empty() const {
        return std::ranges::all_of(shapes_, [](const Shape& shape) { return shape.type.empty(); });
    }

    [[nodiscard]] Names columns() const {
        if (takes_lines) {
            return {"track_id", "time", "longitude", "latitude"};
        }
        Names names{"longitude", "latitude"};
        names.insert(names.end(), properties_.begin(), properties_.end());
        return names;
    }

    void read(RowSink& sink) const {
        for (std::size_t i = 0; i < shapes_.size() && !sink.is_full; ++i) {
            const Shape& shape = shapes_[i];
            if (takes_lines && shape.is_line()) {
                add_lines(shape, std::to_string(i), sink);
            } else if (!takes_lines && shape.is_point()) {
                add_points(shape, sink);
            } else {
                ++sink.left_out[takes_lines ? "features that are no lines" : "features that are no points"];
            }
        }
    }

    bool takes_lines = false;

  private:
    /// Those that repeat the position would be its rivals.
    void find_properties() {
        constexpr std::size_t most = 200;
        for (const Shape& shape : std::span(shapes_).first(min<std::size_t>(shapes_.size(), table::sampled_rows))) {
            const Node* own = shape.properties();
            if (!shape.is_point() || own == nullptr || own->as<Node::Table>() == nullptr) {
                continue;
            }
            for (const Entry& entry : own->entries()) {
                if (properties_.size() < most && find_name(properties_, entry.key) == none &&
                    table::interpret(entry.key).meaning < table::Meaning::latitude) {
                    properties_.push_back(entry.key);
                }
            }
        }
    }

    void add_points(const Shape& shape, RowSink& sink) const {
        for (const Node& point : shape.parts()) {
            Names cells{cell_of(item(&point, 0)), cell_of(item(&point, 1))};
            for (const std::string& name : properties_) {
                cells.push_back(cell_of(member(shape.properties(), name)));
            }
            sink.take(cells, point.line);
        }
    }

    static void add_lines(const Shape& shape, const std::string& id, RowSink& sink) {
        const Node* all_times = shape.times();
        for (std::size_t part = 0; part < shape.parts().size(); ++part) {
            const Node* times = shape.type.starts_with("Multi") ? item(all_times, part) : all_times;
            const std::span<const Node> points = items_of(&shape.parts()[part]);
            for (std::size_t i = 0; i < points.size(); ++i) {
                const Node* time = all_times != nullptr ? item(times, i) : item(&points[i], 3);
                sink.take(Names{id, cell_of(time), cell_of(item(&points[i], 0)), cell_of(item(&points[i], 1))},
                          points[i].line);
            }
        }
    }

    Document document_;
    std::vector<Shape> shapes_;
    Names properties_;
};

/// A feature on each line becomes a list of them.
void join_lines_of_features(std::string& text) {
    const std::size_t first_end = text.find('\n');
    if (first_end == std::string::npos || !trim(std::string_view(text).substr(0, first_end)).ends_with('}') ||
        text.compare(first_end, 2, "\n{") != 0) {
        return;
    }
    std::string list = "[";
    for (std::size_t i = 0; i < text.size(); ++i) {
        list += text.compare(i, 2, "\n{") == 0 ? ",\n" : text.substr(i, 1);
    }
    text = list + "]";
}

}  // namespace

std::optional<Format> recognise_geojson(std::string_view start, InputText& input, Contents contents) {
    const std::size_t first = start.find_first_not_of(" \t\n[");
    const std::size_t second = start.find_first_not_of(" \t\n", first + 1);
    if (first == std::string_view::npos || second == std::string_view::npos || start[first] != '{' ||
        start[second] != '"') {
        return std::nullopt;
    }
    const std::string& path = input.bytes().path();
    require_memory(3.0 * static_cast<double>(input.bytes().size()), "reading " + path);
    std::string text;
    RowSink nothing;
    for_each_piece(input, nothing, [&](std::string_view piece) { text += piece; });
    join_lines_of_features(text);
    const auto file = std::make_shared<const GeoJson>(parse_json(text, path), contents);
    if (file->is_empty()) {
        reject("{} is JSON, but has no GeoJSON geometry; save it as CSV, as with pandas.read_json(...).to_csv(...)",
               path);
    }
    return Format{file->columns(), [file](InputText& /*input*/, RowSink& sink) { file->read(sink); },
                  contents == Contents::places ? "points" : "points or lines"};
}

}  // namespace skybid::formats
