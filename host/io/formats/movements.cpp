#include "host/io/formats/movements.hpp"

#include <algorithm>
#include <utility>

#include "host/base/error.hpp"
#include "host/io/formats/lines.hpp"
#include "host/io/formats/ns2.hpp"

namespace skybid::formats {
namespace {

/// Empty unless every word is one.
std::vector<double> numbers_in(const Words& words) {
    std::vector<double> numbers;
    for (const std::string_view word : words) {
        const std::optional<double> number = parse_number(word);
        if (!number) {
            return {};
        }
        numbers.push_back(*number);
    }
    return numbers;
}

/// Whether a line is waypoints of so many numbers, each starting with its time.
bool is_waypoints(const Words& words, std::size_t each) {
    const std::vector<double> numbers = numbers_in(words);
    bool fits = !numbers.empty() && numbers.size() % each == 0;
    for (std::size_t i = each; fits && i < numbers.size(); i += each) {
        fits = numbers[i] >= numbers[i - each];
    }
    return fits;
}

/// BonnMotion writes a node on each line. Returns the numbers in a waypoint, or 0 if these lines are not such.
std::size_t bonn_motion_width(const std::vector<Words>& lines, bool is_named) {
    for (const std::size_t each : {3, 4}) {
        const bool fits = std::ranges::all_of(lines, [&](const Words& words) {
            return is_waypoints(words, each) && (is_named || parse_number(words[0]) == 0);
        });
        // A table of numbers could fit by chance, but hardly with long rows or uneven ones.
        const bool is_no_table = std::ranges::any_of(
            lines, [&](const Words& words) { return words.size() >= 4 * each || words.size() != lines[0].size(); });
        if (fits && (is_named || is_no_table)) {
            return each;
        }
    }
    return 0;
}

/// The ONE starts with the least and greatest time, x, y and perhaps z. Each further line is time, id, x and y.
bool is_of_the_one(const std::vector<Words>& lines) {
    const std::vector<double> bounds = numbers_in(lines[0]);
    bool fits = lines.size() > 1 && (bounds.size() == 6 || bounds.size() == 8);
    for (std::size_t i = 0; fits && i < bounds.size(); i += 2) {
        fits = bounds[i] <= bounds[i + 1];
    }
    return fits && std::all_of(lines.begin() + 1, lines.end(), [](const Words& words) {
               return (words.size() == 4 || words.size() == 5) && parse_number(words[0]) && parse_number(words[2]);
           });
}

void read_bonn_motion(InputText& input, RowSink& sink, std::size_t each) {
    for_each_line(input, sink, [&](const Words& words, long line) {
        if (words.size() % each != 0) {
            reject("{}:{}: a waypoint has {} numbers, but this line has {}", input.bytes().path(), line, each,
                   words.size());
        }
        for (std::size_t i = 0; i < words.size(); i += each) {
            sink.take(Names{std::to_string(line), std::string(words[i]), std::string(words[i + 1]),
                            std::string(words[i + 2])},
                      line);
        }
    });
}

void read_the_one(InputText& input, RowSink& sink) {
    bool is_first = true;
    for_each_line(input, sink, [&](Words words, long line) {
        words.resize(4);
        if (!std::exchange(is_first, false)) {
            sink.take(Names{std::string(words[1]), std::string(words[0]), std::string(words[2]), std::string(words[3])},
                      line);
        }
    });
}

/// The first few that are whole.
std::vector<Words> first_lines(std::string_view start, bool is_all) {
    std::vector<Words> lines;
    while (lines.size() < 20 && !start.empty()) {
        const std::size_t end = start.find('\n');
        if (Words words = words_in(start.substr(0, end)); !words.empty() && (is_all || end != std::string_view::npos)) {
            lines.push_back(std::move(words));
        }
        start.remove_prefix(min(end, start.size() - 1) + 1);
    }
    return lines;
}

}  // namespace

std::optional<Format> recognise_movements(std::string_view start, const std::string& path, const table::Keys& keys) {
    const Names columns{"track_id", "time", "x_m", "y_m"};
    const std::vector<Words> lines = first_lines(start, start.size() < 100'000);
    const auto is_tcl = [](const Words& words) {
        return words[0].starts_with("$node_") || words[0].starts_with("$ns_");
    };
    if (std::ranges::any_of(lines, is_tcl)) {
        return Format{columns, read_ns2, "nodes with a position", true};
    }
    // Columns that the user has numbered are those of a plain table.
    if (keys.columns) {
        return std::nullopt;
    }
    if (!lines.empty() && is_of_the_one(lines)) {
        return Format{columns, read_the_one, "positions"};
    }
    const bool is_named = path.ends_with(".movements") || path.ends_with(".movements.gz");
    const std::size_t each = start.starts_with("#3D") ? 4 : bonn_motion_width(lines, is_named);
    if (each > 0) {
        return Format{columns, [each](InputText& input, RowSink& sink) { read_bonn_motion(input, sink, each); },
                      "waypoints", true};
    }
    return std::nullopt;
}

}  // namespace skybid::formats
