#include "host/io/table/column_names.hpp"

#include <algorithm>
#include <array>

#include "host/base/text.hpp"

namespace skybid::table {
namespace {

bool among(std::string_view list, std::string_view word) {
    return list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

constexpr std::string_view start_words = " start started starting begin from origin orig pickup depart departure ";
constexpr std::string_view end_words = " end ended ending stop finish to destination dest dropoff arrive arrival ";
constexpr std::string_view latitudes = " lat latitude ";
constexpr std::string_view longitudes = " lon lng long longitude longtitude ";
constexpr std::string_view time_words =
    " time timestamp datetime date t ts epoch unixtime utc seconds sec at timestep ";
constexpr std::string_view mover_words =
    " id uid track trajectory traj vehicle veh taxi cab car bus bike user mover device plate mmsi agent node person "
    "object ";
/// These only rank the guesses.
constexpr std::string_view other_mover_words =
    " uav drone ship vessel aircraft flight icao callsign driver rider pedestrian animal individual host ue ";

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
            const bool qualified = among(start_words, head) || among(end_words, head) || among(latitudes, head) ||
                                   among(longitudes, head) || head == "gps";
            const bool is_id = tail == "id" && (among(mover_words, head) || among(" order trip ride ", head));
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
    if (has(" mi cm mm px ")) {
        return Meaning::nothing;  // No key gives these units, so the user is asked instead of misread.
    }
    if (has(" x easting ") || has(" y northing ")) {
        return has(" x easting ") ? Meaning::x : Meaning::y;
    }
    return has(" geometry geom wkt point location position coordinates coords ") && !has(" id ") ? Meaning::point
                                                                                                 : Meaning::nothing;
}

std::optional<Unit> unit_in(const Names& words) {
    const auto has = [&](std::string_view list) {
        return std::ranges::any_of(words, [&](const std::string& word) { return among(list, word); });
    };
    if (has(" km ") || has(" ft feet ")) {
        return has(" km ") ? Unit::kilometres : Unit::feet;
    }
    return has(" m metres meters easting northing ") ? std::optional(Unit::metres) : std::nullopt;
}

/// A whole name in another language, perhaps with a unit in brackets.
std::string_view in_english(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> names{{
        {"latitude", " 纬度 緯度 위도 широта Широта latitud latitudine breitengrad "},
        {"longitude", " 经度 經度 経度 경도 долгота Долгота longitud longitudine längengrad "},
        {"time", " 时间 時間 时间戳 定位时间 時刻 日時 시간 시각 время Время zeit zeitstempel tiempo temps "},
        {"vehicle id", " 车辆编号 车辆id 车牌号 车牌 車輛編號 車両id 用户id 차량id "},
    }};
    const std::string plain = lower_case(half_width(name.substr(0, 100)));
    const std::string_view bare = trim(std::string_view(plain).substr(0, plain.find_first_of("([")));
    for (const auto& [english, others] : names) {
        if (!bare.empty() && bare.find(' ') == std::string_view::npos && among(others, bare)) {
            return english;
        }
    }
    return name;
}

}  // namespace

ColumnName interpret(std::string_view name) {
    Names words = words_of(in_english(name));
    const auto take = [&](std::string_view list) {
        return std::erase_if(words, [&](const std::string& word) { return among(list, word); }) > 0;
    };
    ColumnName column{.meaning = position_meaning(words), .unit = unit_in(words)};
    column.names_a_mover = std::ranges::any_of(words, [](const std::string& word) {
        return word != "id" && (among(mover_words, word) || among(other_mover_words, word));
    });
    column.end = take(start_words) ? TripEnd::start : take(end_words) ? TripEnd::end : TripEnd::neither;
    if (column.meaning != Meaning::nothing) {
        return column;
    }
    if (take(" id ")) {
        column.meaning = Meaning::id;
    } else if (take(time_words)) {
        column.meaning = Meaning::time;
        column.seconds_per_unit = take(" ms millis milliseconds ") ? 1e-3
                                  : take(" us ")                   ? 1e-6
                                  : take(" ns ")                   ? 1e-9
                                  : take(" min minutes ")          ? 60
                                  : take(" h hours ")              ? 3600
                                                                   : 0;
        take(" s unix gps stamp local ");
    } else if (take(mover_words)) {
        take(" no number name nr ");
        column.meaning = words.empty() ? Meaning::id : Meaning::nothing;
    } else if (column.end != TripEnd::neither && words.empty()) {
        column.meaning = Meaning::time;
    }
    column.plain = words.empty();
    return column;
}

}  // namespace skybid::table
