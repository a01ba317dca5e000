#include "host/io/table/roles.hpp"

#include <algorithm>
#include <functional>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"
#include "host/io/table/column_names.hpp"
#include "host/io/table/guess.hpp"

namespace skybid::table {
namespace {

std::vector<Field> references(const Field& value) {
    return value.node().as<Node::List>() != nullptr ? value.items({2, 2}) : std::vector{value};
}

class RoleFinder {
  public:
    RoleFinder(const Layout& layout, Contents contents, const std::optional<Field>& given)
        : layout_(layout), contents_(contents), given_(given) {
        for (const Column& column : layout.columns) {
            names_.push_back(interpret(column.name));
        }
    }

    Roles find() {
        roles_.fixes.resize(is_table_of_trips() ? 2 : 1);
        find_positions();
        if (contents_ == Contents::trace) {
            find_times();
            find_id();
        }
        if (!doubts_.empty()) {
            guess_the_rest(layout_, contents_, roles_);
            reject(
                "{}: {}. The first row is\n    {}\nSay which column is which under [data], by name or by number from "
                "1. Check this guess, and add:\n    {}",
                layout_.path, layout_.has_header ? join(doubts_, "; ") : "there is no header to name the columns",
                layout_.first_row, roles_.columns_line(layout_));
        }
        return roles_;
    }

  private:
    [[nodiscard]] const Column& column(int index) const { return layout_.columns[index]; }
    [[nodiscard]] std::optional<Field> given(const char* role) const {
        return given_ ? given_->find(role) : std::nullopt;
    }

    [[nodiscard]] int resolve(const Field& reference) const {
        if (reference.node().is_number()) {
            return reference.index(1, count_of(layout_.columns)) - 1;
        }
        const std::vector<int> found =
            where([&](int i) { return lower_case(column(i).name) == lower_case(trim(reference.text())); });
        if (found.size() != 1 || !layout_.has_header) {
            reference.reject(
                !layout_.has_header
                    ? fmt::format("names a column, but {} has no header; give its number from 1", layout_.path)
                : found.empty() ? fmt::format("is no column of {}; {}", layout_.path,
                                              suggest(reference.text(), names_of(layout_.columns)))
                                : fmt::format("names two columns of {}; give its number from 1", layout_.path));
        }
        return found[0];
    }

    /// The column that the user gave for this role and fix, or `none`.
    [[nodiscard]] int given_column(const char* role, int fix) const {
        const auto value = given(role);
        if (value && references(*value).size() != roles_.fixes.size()) {
            value->reject("must be [start, end], as the other columns of these trips are");
        }
        return value ? resolve(references(*value)[fix]) : none;
    }

    template <class Test>
    [[nodiscard]] std::vector<int> where(Test test) const {
        std::vector<int> found;
        for (int i = 0; i < count_of(names_); ++i) {
            if (test(i)) {
                found.push_back(i);
            }
        }
        return found;
    }

    [[nodiscard]] bool belongs(int index, int fix) const {
        return roles_.fixes.size() == 1 || names_[index].end == (fix == 0 ? TripEnd::start : TripEnd::end);
    }

    [[nodiscard]] std::vector<int> named(Meaning meaning, int fix) const {
        return where(
            [&](int i) { return names_[i].meaning == meaning && belongs(i, fix) && column(i).kind != CellKind::text; });
    }

    int pick(const std::vector<int>& candidates, const char* role) {
        Names shown;
        for (const int index : candidates) {
            shown.push_back(layout_.refer_to(index));
        }
        const std::string doubt = candidates.empty()
                                      ? fmt::format("no column has a usual name for the {}", role)
                                      : fmt::format("{} could each be the {}", join(shown, " and "), role);
        if (candidates.size() != 1 && find_name(doubts_, doubt) == none) {
            doubts_.push_back(doubt);
        }
        return candidates.empty() ? none : candidates[0];
    }

    [[nodiscard]] bool is_table_of_trips() const {
        bool position_given = false;
        for (const char* role : {"time", "latitude", "longitude", "x_m", "y_m"}) {
            if (const auto value = given(role); value && references(*value).size() == 2) {
                if (contents_ == Contents::places) {
                    value->reject("is a pair, which only a trace of trips takes; give one column");
                }
                return true;
            }
            position_given = position_given || (given(role) && std::string_view(role) != "time");
        }
        const auto has_position = [&](TripEnd end) {
            return !where([&](int i) {
                        return names_[i].end == end && names_[i].meaning >= Meaning::latitude &&
                               column(i).kind != CellKind::text;
                    }).empty();
        };
        const bool has_own_position =
            !where([&](int i) {
                 return names_[i].end == TripEnd::neither && names_[i].meaning == Meaning::latitude;
             }).empty();
        return contents_ == Contents::trace && !position_given && !has_own_position && has_position(TripEnd::start) &&
               has_position(TripEnd::end);
    }

    void find_positions() {
        const bool metres = given("x_m") || given("y_m");
        const bool degrees = given("latitude") || given("longitude");
        if (metres && degrees) {
            given_->reject("mixes degrees and metres; give latitude and longitude, or x_m and y_m");
        }
        for (int i = 0; i < count_of(roles_.fixes); ++i) {
            FixColumns& fix = roles_.fixes[i];
            const auto has = [&](Meaning a, Meaning b) { return !named(a, i).empty() && !named(b, i).empty(); };
            const auto find_pair = [&](const char* east_role, Meaning east, const char* north_role, Meaning north,
                                       Units units) {
                fix.east = given(east_role) ? given_column(east_role, i) : pick(named(east, i), east_role);
                fix.north = given(north_role) ? given_column(north_role, i) : pick(named(north, i), north_role);
                roles_.units = units;
            };
            const std::vector<int> points =
                where([&](int c) { return column(c).kind == CellKind::point && belongs(c, i); });
            const bool by_degrees = degrees || (!metres && has(Meaning::latitude, Meaning::longitude));
            if (!by_degrees && (metres || has(Meaning::x_m, Meaning::y_m))) {
                find_pair("x_m", Meaning::x_m, "y_m", Meaning::y_m, Units::metres);
            } else if (!by_degrees && has(Meaning::x, Meaning::y)) {
                find_pair("x", Meaning::x, "y", Meaning::y, Units::undecided);
            } else if (!by_degrees && !points.empty()) {
                fix.east = fix.north = pick(points, "position");
                order_point(fix);
            } else {
                find_pair("longitude", Meaning::longitude, "latitude", Meaning::latitude, Units::degrees);
            }
            if ((metres || degrees) && fix.east == fix.north && fix.east != none) {
                order_given_point(fix);
            }
        }
    }

    void order_given_point(FixColumns& fix) const {
        if (column(fix.east).kind != CellKind::point) {
            given_->reject("gives one column for both coordinates, but its cells do not hold two");
        }
        const Names keys = given_->keys();
        fix.north_first = max(find_name(keys, "latitude"), find_name(keys, "y_m")) <
                          max(find_name(keys, "longitude"), find_name(keys, "x_m"));
    }

    void order_point(FixColumns& fix) {
        const Column& cells = column(fix.east);
        const Meaning meaning = names_[fix.east].meaning;
        const auto first_point = read_point(cells.sample[0]);
        const double first = typical_size(cells);
        const double second = typical_size(cells, true);
        roles_.units = Units::degrees;
        if (meaning == Meaning::latitude_longitude || meaning == Meaning::longitude_latitude) {
            fix.north_first = meaning == Meaning::latitude_longitude;
        } else if (first_point && first_point->longitude_first) {
            roles_.units = Units::undecided;
        } else {
            // A name that gives no order leaves it open, unless one coordinate is too large for a latitude.
            fix.north_first = first <= 90;
            if ((first > 90) == (second > 90) || max(first, second) > 180) {
                doubts_.push_back(fmt::format("nothing says which coordinate comes first in {}; name that one first",
                                              layout_.refer_to(fix.east)));
            }
        }
    }

    void find_times() {
        for (int i = 0; i < count_of(roles_.fixes); ++i) {
            FixColumns& fix = roles_.fixes[i];
            std::vector<int> found = named(Meaning::time, i);
            if (found.empty() && layout_.has_header) {
                found = where([&](int c) { return holds_time(column(c).kind) && belongs(c, i); });
            }
            const auto prefer = [&](auto test) {
                if (std::any_of(found.begin(), found.end(), test)) {
                    std::erase_if(found, std::not_fn(test));
                }
            };
            prefer([&](int c) { return !is_date(c); });
            prefer([&](int c) { return names_[c].plain; });
            fix.time = given("time") ? given_column("time", i) : pick(found, "time");
            if (fix.time != none && is_date(fix.time) && fix.time + 1 < count_of(names_) &&
                column(fix.time + 1).kind == CellKind::clock) {
                ++fix.time;
            }
            if (fix.time != none && column(fix.time).kind == CellKind::clock) {
                std::vector<int> dates =
                    where([&](int c) { return is_date(c) && (belongs(c, i) || names_[c].end == TripEnd::neither); });
                fix.date = fix.time > 0 && is_date(fix.time - 1) ? fix.time - 1
                           : dates.empty()                       ? none
                                                                 : pick(dates, "date");
            }
        }
    }

    [[nodiscard]] bool is_date(int index) const {
        const Column& cells = column(index);
        return cells.kind == CellKind::date || (cells.kind == CellKind::number && cells.sample[0].size() == 8 &&
                                                lower_case(cells.name).find("date") != std::string::npos);
    }

    void find_id() {
        if (const auto value = given("id")) {
            roles_.id = resolve(*value);
            return;
        }
        std::vector<int> found =
            where([&](int c) { return names_[c].meaning == Meaning::id && column(c).kind != CellKind::empty; });
        if (roles_.fixes.size() == 1 && !found.empty()) {
            // A column that differs in every row numbers the rows; it is the worst guess.
            std::stable_partition(found.begin(), found.end(),
                                  [&](int c) { return distinct_cells(column(c)) < column(c).sample.size(); });
            roles_.id = pick(found, "mover's id");
        }
    }

    const Layout& layout_;
    Contents contents_;
    const std::optional<Field>& given_;
    std::vector<ColumnName> names_;
    Roles roles_;
    Names doubts_;
};

}  // namespace

std::string Roles::columns_line(const Layout& layout) const {
    const auto entry = [&](const char* role, int FixColumns::*member) {
        Names ends;
        for (const FixColumns& fix : fixes) {
            ends.push_back(fix.*member == none ? "?" : layout.refer_to(fix.*member));
        }
        return fmt::format(fmt::runtime(ends.size() == 1 ? "{} = {}" : "{} = [{}]"), role, join(ends));
    };
    const std::string east = entry(units == Units::metres ? "x_m" : "longitude", &FixColumns::east);
    const std::string north = entry(units == Units::metres ? "y_m" : "latitude", &FixColumns::north);
    Names entries = fixes[0].north_first || fixes[0].north < fixes[0].east ? Names{north, east} : Names{east, north};
    if (fixes[0].time != none) {
        entries.push_back(entry("time", &FixColumns::time));
    }
    if (id != none) {
        entries.push_back("id = " + layout.refer_to(id));
    }
    return fmt::format("columns = {{ {} }}", join(entries));
}

Names names_in(const std::optional<Field>& columns) {
    Names names;
    if (!columns) {
        return names;
    }
    columns->allow_only({"id", "time", "latitude", "longitude", "x_m", "y_m"});
    for (const std::string& role : columns->keys()) {
        for (const Field& reference : references((*columns)[role])) {
            if (!reference.node().is_number()) {
                names.push_back(lower_case(reference.text()));
            }
        }
    }
    return names;
}

Roles assign_roles(const Layout& layout, Contents contents, const std::optional<Field>& columns) {
    return RoleFinder(layout, contents, columns).find();
}

}  // namespace skybid::table
