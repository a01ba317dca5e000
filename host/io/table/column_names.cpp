#include "host/io/table/column_names.hpp"

#include <algorithm>

#include "host/base/text.hpp"

namespace skybid::table {
namespace {

bool among(std::string_view list, std::string_view word) {
    return list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

constexpr std::string_view starts = " start started starting begin from origin orig pickup depart departure ";
constexpr std::string_view ends = " end ended ending stop finish to destination dest dropoff arrive arrival ";
constexpr std::string_view latitudes = " lat latitude ";
constexpr std::string_view longitudes = " lon lng long longitude longtitude ";
constexpr std::string_view times = " time timestamp datetime date t ts epoch unixtime utc seconds sec at timestep ";
constexpr std::string_view movers =
    " id uid track trajectory traj vehicle veh taxi cab car bus bike user mover device plate mmsi agent node person "
    "object ";

/// Lower-case words, parted at punctuation, at capitals within a word, and where two known words are run together.
Names words_of(std::string_view name) {
    Names pieces(1);
    char before = ' ';
    for (const char c : half_width(name.substr(0, 100))) {
        const bool capital = c >= 'A' && c <= 'Z';
        const bool letter = capital || (c >= 'a' && c <= 'z');
        if (!letter || (capital && before >= 'a' && before <= 'z')) {
            pieces.emplace_back();
        }
        pieces.back() += letter ? lower_case({&c, 1}) : "";
        before = c;
    }
    Names words;
    for (const std::string& piece : pieces) {
        std::size_t cut = 0;
        for (std::size_t at = 1; at < piece.size(); ++at) {
            const std::string head = piece.substr(0, at);
            const std::string tail = piece.substr(at);
            const bool coordinate = among(latitudes, tail) || among(longitudes, tail);
            const bool qualified = among(starts, head) || among(ends, head) || among(latitudes, head) ||
                                   among(longitudes, head) || head == "gps";
            const bool is_id = tail == "id" && (among(movers, head) || among(" order trip ride ", head));
            if ((qualified && (coordinate || among(" time date x y ", tail))) || is_id) {
                cut = at;
            }
        }
        words.insert(words.end(), {piece.substr(0, cut), piece.substr(cut)});
    }
    std::erase(words, "");
    return words;
}

Meaning position_meaning(const Names& words) {
    const auto first_of = [&](std::string_view list) {
        return std::find_if(words.begin(), words.end(), [&](const std::string& word) { return among(list, word); });
    };
    const auto has = [&](std::string_view list) { return first_of(list) != words.end(); };
    if (has(" acc accel acceleration speed velocity vel v error err accuracy std term ")) {
        return Meaning::nothing;
    }
    if (has(latitudes) && has(longitudes)) {
        return first_of(latitudes) < first_of(longitudes) ? Meaning::latitude_longitude : Meaning::longitude_latitude;
    }
    if (has(latitudes) || has(longitudes)) {
        return has(latitudes) ? Meaning::latitude : Meaning::longitude;
    }
    // Other units of length are left unrecognised, so that the user is asked instead of misread.
    if (has(" km ft feet mi cm mm px ")) {
        return Meaning::nothing;
    }
    const bool metres = has(" m metres meters easting northing ");
    if (has(" x easting ") || has(" y northing ")) {
        return has(" x easting ") ? (metres ? Meaning::x_m : Meaning::x) : (metres ? Meaning::y_m : Meaning::y);
    }
    return has(" geometry geom wkt point location position coordinates coords ") && !has(" id ") ? Meaning::point
                                                                                                 : Meaning::nothing;
}

}  // namespace

ColumnName interpret(std::string_view name) {
    Names words = words_of(name);
    const auto take = [&](std::string_view list) {
        return std::erase_if(words, [&](const std::string& word) { return among(list, word); }) > 0;
    };
    ColumnName column{.meaning = position_meaning(words)};
    column.end = take(starts) ? TripEnd::start : take(ends) ? TripEnd::end : TripEnd::neither;
    if (column.meaning != Meaning::nothing) {
        return column;
    }
    if (take(" id ")) {
        column.meaning = Meaning::id;
    } else if (take(times)) {
        column.meaning = Meaning::time;
        column.seconds_per_unit = take(" ms millis milliseconds ") ? 1e-3
                                  : take(" us ")                   ? 1e-6
                                  : take(" ns ")                   ? 1e-9
                                  : take(" min minutes ")          ? 60
                                  : take(" h hours ")              ? 3600
                                                                   : 0;
        take(" s unix gps stamp local ");
    } else if (take(movers)) {
        take(" no number name nr ");
        column.meaning = words.empty() ? Meaning::id : Meaning::nothing;
    } else if (column.end != TripEnd::neither && words.empty()) {
        column.meaning = Meaning::time;
    }
    column.plain = words.empty();
    return column;
}

}  // namespace skybid::table
