#include "host/io/table/named_columns.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"
#include "host/io/table/column_search.hpp"
#include "host/io/table/time_formats.hpp"

namespace skybid::table {
namespace {

/// Lists of one length are paired in order, as vehicle_x is with vehicle_y. Otherwise each goes with each.
template <class T, class Visit>
void for_each_pair(const std::vector<T>& firsts, const std::vector<T>& seconds, Visit visit) {
    constexpr std::size_t most = 4;
    for (std::size_t i = 0; i < min(firsts.size(), most); ++i) {
        for (std::size_t j = 0; j < min(seconds.size(), most); ++j) {
            if (i == j || firsts.size() != seconds.size()) {
                visit(firsts[i], seconds[j]);
            }
        }
    }
}

/// Finds the candidates for one fix of a row: its only one, or one end of its trip.
class FixFinder {
  public:
    FixFinder(const Layout& layout, const Keys& keys, TripEnd end, Names& doubts)
        : layout_(layout), keys_(keys), end_(end), doubts_(doubts) {}

    [[nodiscard]] std::vector<Positions> positions() const {
        const bool metres = keys_.column("x_m") || keys_.column("y_m");
        const auto has = [&](Meaning a, Meaning b) { return !named(a).empty() && !named(b).empty(); };
        if (!metres && (keys_.gives_positions() || has(Meaning::latitude, Meaning::longitude))) {
            return pairs("longitude", named(Meaning::longitude), "latitude", named(Meaning::latitude), Unit::degrees);
        }
        const auto with_unit = [&](Meaning meaning, std::optional<Unit> unit) {
            Candidates found = named(meaning);
            std::erase_if(found, [&](int c) { return layout_.columns[c].title.unit != unit; });
            return found;
        };
        if (metres) {
            return pairs("x_m", named(Meaning::x), "y_m", named(Meaning::y), Unit::metres);
        }
        for (const std::optional<Unit> unit :
             std::initializer_list<std::optional<Unit>>{Unit::metres, std::nullopt, Unit::kilometres, Unit::feet}) {
            const Candidates xs = with_unit(Meaning::x, unit);
            if (const Candidates ys = with_unit(Meaning::y, unit); !xs.empty() && !ys.empty()) {
                return pairs("x", xs, "y", ys, unit);
            }
        }
        for (const CellKind kind : {CellKind::point, CellKind::path}) {
            if (const Candidates cells = where([&](const Column& c) { return c.kind == kind; }); !cells.empty()) {
                return in_one_cell(cells);
            }
        }
        return pairs("longitude", named(Meaning::longitude), "latitude", named(Meaning::latitude), Unit::degrees);
    }

    [[nodiscard]] Candidates times() const {
        if (const auto given = given_column("time")) {
            return {*given};
        }
        Candidates found = where([&](const Column& c) {
            return c.title.meaning == Meaning::time && (c.kind != CellKind::text || !keys_.time_format.empty());
        });
        if (found.empty() && layout_.has_header) {
            found = where([](const Column& c) { return holds_time(c.kind); });
        }
        const auto prefer = [&](auto test) {
            if (std::ranges::any_of(found, test)) {
                std::erase_if(found, std::not_fn(test));
            }
        };
        prefer([&](int c) { return !is_date(layout_.columns[c]); });
        prefer([&](int c) { return layout_.columns[c].title.plain; });
        return noted(found, "time");
    }

    [[nodiscard]] Candidates noted(const Candidates& candidates, const char* role) const {
        Names shown;
        for (const int index : candidates) {
            shown.push_back(layout_.refer_to(index));
        }
        const std::string doubt =
            candidates.empty() ? fmt::format("no column has a usual name for the {}", role)
                               : fmt::format("{} could each be the {}", excerpt(join(shown, " and "), 200), role);
        if (candidates.size() != 1 && find_name(doubts_, doubt) == none) {
            doubts_.push_back(doubt);
        }
        return candidates;
    }

  private:
    template <class Test>
    [[nodiscard]] Candidates where(Test test) const {
        return columns_where(layout_, [&](const Column& c) {
            return (end_ == TripEnd::neither || c.title.end == end_) && c.kind != CellKind::empty && test(c);
        });
    }

    [[nodiscard]] Candidates named(Meaning meaning) const {
        return where([&](const Column& c) { return c.title.meaning == meaning && c.kind != CellKind::text; });
    }

    [[nodiscard]] std::optional<int> given_column(const char* role) const {
        const std::optional<Field> entry = keys_.column(role);
        if (!entry) {
            return std::nullopt;
        }
        const std::vector<Field> references = references_in(*entry);
        if (references.size() == 1 && end_ != TripEnd::neither) {
            entry->reject("must be [start, end], as the other columns of these trips are");
        }
        return resolve_column(layout_, references[end_ == TripEnd::end ? 1 : 0]);
    }

    [[nodiscard]] std::vector<Positions> pairs(const char* east_role, const Candidates& easts, const char* north_role,
                                               const Candidates& norths, std::optional<Unit> unit) const {
        const auto given_or = [&](const char* role, const Candidates& candidates) {
            const std::optional<int> given = given_column(role);
            return given ? Candidates{*given} : noted(candidates, role);
        };
        const Candidates all_easts = given_or(east_role, easts);
        std::vector<Positions> found;
        for_each_pair(all_easts, given_or(north_role, norths), [&](int east, int north) {
            found.push_back({{{east, north, east == north && is_north_given_first(east)}}, unit, unit.has_value()});
        });
        return found;
    }

    [[nodiscard]] bool is_north_given_first(int column) const {
        if (const CellKind kind = layout_.columns[column].kind; kind != CellKind::point && kind != CellKind::path) {
            keys_.columns->reject("gives one column for both coordinates, but its cells do not hold two");
        }
        const Names roles = keys_.columns->keys();
        return max(find_name(roles, "latitude"), find_name(roles, "y_m")) <
               max(find_name(roles, "longitude"), find_name(roles, "x_m"));
    }

    [[nodiscard]] std::vector<Positions> in_one_cell(const Candidates& cells) const {
        std::vector<Positions> found;
        for (const int index : noted(cells, "position")) {
            const Column& column = layout_.columns[index];
            const PointOrder order = point_order(column);
            const Meaning meaning = column.title.meaning;
            const double first = typical_size(column);
            const double second = typical_size(column, true);
            if (meaning == Meaning::latitude_longitude || meaning == Meaning::longitude_latitude) {
                found.push_back({{{index, index, meaning == Meaning::latitude_longitude}}, Unit::degrees, true});
            } else if (order != PointOrder::unknown) {
                found.push_back({{{index, index, order == PointOrder::north_first}}});
            } else if ((first > 90) != (second > 90) && max(first, second) <= 180) {
                found.push_back({{{index, index, first <= 90}}, Unit::degrees, true});
            } else {
                doubts_.push_back(fmt::format("nothing says which coordinate comes first in {}; name that one first",
                                              layout_.refer_to(index)));
            }
        }
        return found;
    }

    const Layout& layout_;
    const Keys& keys_;
    TripEnd end_;
    Names& doubts_;
};

bool is_table_of_trips(const Layout& layout, const Keys& keys) {
    for (const char* role : {"time", "latitude", "longitude", "x_m", "y_m"}) {
        if (const auto entry = keys.column(role); entry && references_in(*entry).size() == 2) {
            if (keys.contents == Contents::places) {
                entry->reject("is a pair, which only a trace of trips takes; give one column");
            }
            return true;
        }
    }
    const auto has_position = [&](TripEnd end) {
        return std::ranges::any_of(layout.columns, [&](const Column& c) {
            return c.title.end == end && c.title.meaning >= Meaning::latitude && c.kind != CellKind::text;
        });
    };
    const bool has_own_position = std::ranges::any_of(layout.columns, [](const Column& c) {
        return c.title.end == TripEnd::neither && c.title.meaning == Meaning::latitude;
    });
    return keys.contents == Contents::trace && !keys.gives_positions() && !has_own_position &&
           has_position(TripEnd::start) && has_position(TripEnd::end);
}

void add_clocks(const Layout& layout, const Keys& keys, const Candidates& times, std::vector<Clock>& clocks) {
    const Names formats = keys.time_format.empty() ? usual_formats(layout.columns[times[0]]) : Names{keys.time_format};
    for (const std::string& format : formats) {
        Clock& clock = clocks.emplace_back(Clock{{}, format});
        for (const int time : times) {
            clock.ends.push_back(with_date(layout, time, format));
        }
    }
}

}  // namespace

NamedColumns::NamedColumns(const Layout& layout, const Keys& keys) {
    const bool are_trips = is_table_of_trips(layout, keys);
    const FixFinder first(layout, keys, are_trips ? TripEnd::start : TripEnd::neither, doubts);
    const FixFinder second(layout, keys, TripEnd::end, doubts);
    positions = first.positions();
    if (are_trips) {
        for_each_pair(std::exchange(positions, {}), second.positions(), [&](Positions start, const Positions& end) {
            start.ends.push_back(end.ends[0]);
            positions.push_back(start);
        });
    }
    for (Positions& own : positions) {
        own = {own.ends, keys.unit ? keys.unit : own.unit, own.is_stated || keys.unit};
    }
    const bool are_paths = !positions.empty() && Reading{positions[0]}.is_of_paths(layout);
    if (keys.contents == Contents::places) {
        clocks = {{}};
    } else if (are_trips) {
        for_each_pair(first.times(), second.times(), [&](int start, int end) {
            add_clocks(layout, keys, {start, end}, clocks);
        });
    } else if (are_paths && keys.step_s == 0) {
        doubts.emplace_back("its paths have no times");
    } else if (keys.step_s == 0 || are_paths || keys.column("time")) {
        for (const int time : first.times()) {
            add_clocks(layout, keys, {time}, clocks);
        }
    }
    if (keys.step_s > 0 && !clocks.empty() && !are_paths) {
        reject("{}: `step_s` is for a path with no clock, but these rows have times; leave it out", layout.path);
    }
    if (keys.step_s > 0 && !are_trips) {
        clocks.resize(1);
        clocks[0].step_s = keys.step_s;
    }
    if (keys.contents == Contents::trace && keys.column("id")) {
        ids = {resolve_column(layout, *keys.column("id"))};
    } else if (keys.contents == Contents::trace && !are_trips && !are_paths) {
        ids = columns_where(
            layout, [](const Column& c) { return c.title.meaning == Meaning::id && c.kind != CellKind::empty; });
        // `userId` is likelier than `venueId`.
        std::stable_partition(ids.begin(), ids.end(), [&](int c) { return layout.columns[c].title.names_a_mover; });
    }
    ids = ids.empty() ? Candidates{none} : first.noted(ids, "mover's id");
}

std::vector<Reading> NamedColumns::readings() const {
    constexpr std::size_t most = 64;
    std::vector<Reading> all;
    for (const Positions& where : positions) {
        for (const Clock& clock : clocks) {
            for (std::size_t i = 0; i < ids.size() && all.size() < most; ++i) {
                all.push_back({where, clock, ids[i]});
            }
        }
    }
    return all;
}

}  // namespace skybid::table
