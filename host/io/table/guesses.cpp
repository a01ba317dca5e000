#include "host/io/table/guesses.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/io/table/column_search.hpp"
#include "host/io/table/time_formats.hpp"

namespace skybid::table {
namespace {

template <class T>
using Scored = std::vector<std::pair<double, T>>;

template <class T>
std::vector<T> best_of(Scored<T> scored, std::size_t most) {
    std::ranges::stable_sort(scored, std::greater(), &std::pair<double, T>::first);
    std::vector<T> best;
    for (std::size_t i = 0; i < min(scored.size(), most); ++i) {
        best.push_back(scored[i].second);
    }
    return best;
}

int distinct_cells(const Column& column) { return count_of(std::set(column.sample.begin(), column.sample.end())); }

/// Of its first cells, the most digits after a decimal mark.
std::size_t decimals_in(const Column& column) {
    std::size_t most = 0;
    for (const std::string& cell : std::span(column.sample).first(min<std::size_t>(column.sample.size(), 20))) {
        most = max(most, cell.size() - min(cell.find_last_of(".,"), cell.size() - 1) - 1);
    }
    return most;
}

bool could_be(const Column& column, std::initializer_list<Meaning> meanings) {
    return column.kind == CellKind::number && typical_size(column) < 1e8 &&
           (column.title.meaning == Meaning::nothing ||
            std::ranges::find(meanings, column.title.meaning) != meanings.end());
}

/// Coordinates stand side by side, and are written alike.
void add_pairs(const Layout& layout, int left, Scored<Positions>& scored) {
    const Column& a = layout.columns[left];
    const Column& b = layout.columns[left + 1];
    const double score = (distinct_cells(a) > 2 ? 2 : 0) + (distinct_cells(b) > 2 ? 2 : 0) +
                         (decimals_in(a) > 0 && decimals_in(b) > 0 ? 2 : 0);
    const auto add_degrees = [&](int east, int north) {
        const Column& longitude = layout.columns[east];
        const Column& latitude = layout.columns[north];
        if (could_be(longitude, {Meaning::longitude, Meaning::x}) && typical_size(longitude) <= 180 &&
            could_be(latitude, {Meaning::latitude, Meaning::y}) && typical_size(latitude) <= 90 &&
            min(decimals_in(a), decimals_in(b)) > 0) {
            scored.emplace_back(score + (min(decimals_in(a), decimals_in(b)) >= 3 ? 6 : -4),
                                Positions{{{east, north}}, Unit::degrees});
        }
    };
    add_degrees(left + 1, left);
    add_degrees(left, left + 1);
    if (could_be(a, {Meaning::x}) && could_be(b, {Meaning::y})) {
        const double sizes_apart = std::abs(std::log10((1 + typical_size(a)) / (1 + typical_size(b))));
        scored.emplace_back(score - 2 * sizes_apart, Positions{{{left, left + 1}}, Unit::metres});
    }
}

/// The share of its cells that are no smaller than the one above.
double rising_share(const Column& column) {
    double rising = 0;
    for (std::size_t i = 1; i < column.sample.size(); ++i) {
        rising += read_number(column.sample[i]) >= read_number(column.sample[i - 1]) ? 1 : 0;
    }
    return rising / static_cast<double>(max<std::size_t>(column.sample.size(), 2) - 1);
}

std::vector<int> guess_time_columns(const Layout& layout, const Reading& reading) {
    Scored<int> scored;
    for (int c = 0; c < count_of(layout.columns); ++c) {
        const Column& column = layout.columns[c];
        if (reading.uses(c) || column.title.meaning == Meaning::id) {
            continue;
        }
        if (holds_time(column.kind)) {
            scored.emplace_back(column.kind == CellKind::date ? 0 : 4, c);
        } else if (column.kind == CellKind::number && distinct_cells(column) > 1) {
            const double score = (typical_size(column) > 1e8 ? 2 : 0) + rising_share(column);
            if (score > 0.8) {
                scored.emplace_back(score, c);
            }
        }
    }
    return best_of(scored, 3);
}

}  // namespace

std::vector<Positions> in_each_unit(Positions positions, const Keys& keys) {
    std::vector<Positions> all;
    const auto add = [&](Unit unit) {
        if (!keys.unit || keys.unit == unit) {
            all.push_back({positions.ends, unit, keys.unit.has_value()});
        }
    };
    for (const Unit unit : {Unit::metres, Unit::kilometres, Unit::degrees}) {
        if (unit != Unit::kilometres || positions.unit != Unit::degrees) {
            add(unit);
        }
    }
    for (PositionColumns& end : positions.ends) {
        end = {end.north, end.east, end.east == end.north && !end.north_first};
    }
    if (!positions.unit || positions.unit == Unit::degrees) {
        add(Unit::degrees);
    }
    return all;
}

std::vector<Positions> guess_positions(const Layout& layout, const Keys& keys, const NamedColumns& named, Trust trust) {
    std::vector<Positions> all;
    if (layout.has_header || keys.gives_positions()) {
        for (const Positions& positions : named.positions) {
            all.push_back(positions);
            if (trust == Trust::nothing || (trust == Trust::columns && !positions.is_stated)) {
                std::ranges::copy(in_each_unit(positions, keys), std::back_inserter(all));
            }
        }
    }
    if (!all.empty() && (trust != Trust::nothing || keys.gives_positions())) {
        return all;
    }
    Scored<Positions> scored;
    for (int c = 0; c < count_of(layout.columns); ++c) {
        const Column& column = layout.columns[c];
        if (column.kind == CellKind::point || column.kind == CellKind::path) {
            const bool north_first = point_order(column) != PointOrder::east_first;
            scored.emplace_back(20, Positions{{{c, c, north_first}}, Unit::degrees});
            scored.emplace_back(19, Positions{{{c, c, !north_first}}, Unit::degrees});
            scored.emplace_back(18, Positions{{{c, c, false}}, Unit::metres});
        } else if (c + 1 < count_of(layout.columns)) {
            add_pairs(layout, c, scored);
        }
    }
    if (!scored.empty() && !keys.unit) {
        // Beside columns that look like degrees, the others have no chance.
        const double best = std::ranges::max(scored, {}, &Scored<Positions>::value_type::first).first;
        std::erase_if(scored, [&](const auto& entry) { return entry.first < best - 6; });
    }
    for (Positions& positions : best_of(scored, 6)) {
        if (!keys.unit || (keys.unit == Unit::degrees) == (positions.unit == Unit::degrees)) {
            all.push_back({positions.ends, keys.unit ? keys.unit : positions.unit, keys.unit.has_value()});
        }
    }
    return all;
}

std::vector<Clock> guess_clocks(const Layout& layout, const Keys& keys, const NamedColumns& named,
                                const Reading& reading) {
    if (keys.contents == Contents::places || keys.step_s > 0) {
        return named.clocks;
    }
    std::vector<std::vector<int>> candidates;
    for (const Clock& clock : named.clocks) {
        if (clock.ends.size() == reading.positions.ends.size()) {
            candidates.push_back({clock.ends.front().time, clock.ends.back().time});
        }
    }
    const bool is_path = reading.is_of_paths(layout);
    if (candidates.empty() && !reading.is_of_trips() && !is_path) {
        for (const int time : guess_time_columns(layout, reading)) {
            candidates.push_back({time});
        }
    }
    std::vector<Clock> clocks;
    for (const std::vector<int>& times : candidates) {
        const Names formats = keys.time_format.empty() ? possible_formats(layout, with_date(layout, times[0], ""))
                                                       : Names{keys.time_format};
        for (const std::string& format : formats) {
            Clock& clock = clocks.emplace_back(Clock{{}, format});
            for (std::size_t end = 0; end < reading.positions.ends.size(); ++end) {
                clock.ends.push_back(with_date(layout, times[end], format));
            }
        }
    }
    const bool has_unread_time = std::ranges::any_of(layout.columns, [](const Column& column) {
        return column.title.meaning == Meaning::time && column.kind == CellKind::text;
    });
    if (!reading.is_of_trips() && (is_path || (named.clocks.empty() && !has_unread_time))) {
        for (const double step_s : {1, 15, 60}) {
            clocks.push_back({{}, "", step_s});
        }
    }
    return clocks;
}

std::vector<int> guess_ids(const Layout& layout, const Keys& keys, const NamedColumns& named, const Reading& reading) {
    if (keys.contents == Contents::places || keys.column("id") || reading.is_of_trips() ||
        reading.is_of_paths(layout)) {
        return named.ids;
    }
    Scored<int> scored;
    for (int c = 0; c < count_of(layout.columns); ++c) {
        const Column& column = layout.columns[c];
        const bool is_label =
            column.kind == CellKind::text || (column.kind == CellKind::number && decimals_in(column) <= 1);
        if (is_label && !reading.uses(c) && column.title.meaning == Meaning::nothing) {
            scored.emplace_back(column.title.names_a_mover ? 2 : c == 0 ? 1 : 0, c);
        }
    }
    std::vector<int> ids = named.ids;
    for (const int id : best_of(scored, 12)) {
        // With no names to go by, an id comes first in the row.
        const bool leads = !layout.has_header && id == 0 && distinct_cells(layout.columns[0]) > 1;
        ids.insert(leads ? ids.begin() : ids.end(), id);
    }
    return ids;
}

}  // namespace skybid::table
