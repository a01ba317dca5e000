#include "host/engine/answer.hpp"

#include <fmt/format.h>

#include <numeric>

#include "host/base/format.hpp"

namespace skybid {
namespace {

i64 product(std::span<const i64> shape) {
    return std::accumulate(shape.begin(), shape.end(), i64{1}, std::multiplies());
}

std::vector<i64> without_ones(std::span<const i64> shape) {
    std::vector<i64> kept(shape.begin(), shape.end());
    std::erase(kept, 1);
    return kept;
}

/// Whether a shape is the wanted one, in which one axis may be `none`. That axis then gets its length.
bool settle_shape(std::span<const i64> given, std::span<i64> wanted, bool drops_single_axes) {
    const i64 size = product(given);
    if (const auto open = std::find(wanted.begin(), wanted.end(), none); open != wanted.end()) {
        *open = 1;
        *open = size / max<i64>(product(wanted), 1);
    }
    // An empty list cannot show its other axes.
    return std::equal(given.begin(), given.end(), wanted.begin(), wanted.end()) ||
           (size == 0 && product(wanted) == 0) || (drops_single_axes && without_ones(given) == without_ones(wanted));
}

}  // namespace

Answer::Answer(const SchemeInfo& scheme, const Replies& replies, const ArrayViews& views, int market)
    : scheme_(scheme), replies_(replies), views_(views), market_(market) {
    if (!replies.is_stacked && count_of(replies.decisions) != views.markets) {
        refuse(fmt::format("answered {} with {}; give one for each", counted(views.markets, "market"),
                           counted(count_of(replies.decisions), "decision")));
    }
    decision_ = replies.decisions[replies.is_stacked ? 0 : market];
}

void Answer::allow_only(std::initializer_list<std::string_view> names) {
    main_name_ = *names.begin();
    for (const Numbers& array : decision_) {
        if (!array.name.empty() && std::find(names.begin(), names.end(), array.name) == names.end()) {
            refuse(fmt::format("returned {}, which is no part of a decision; {}", excerpt(array.name),
                               suggest(array.name, Names(names.begin(), names.end()))));
        }
        if (array.name.empty() && std::any_of(decision_.begin(), decision_.end(),
                                              [&](const Numbers& other) { return other.name == main_name_; })) {
            refuse(fmt::format("returned {} twice, once without its name; keep one", main_name_));
        }
        if (!array.problem.empty()) {
            refuse(fmt::format("returned {} for {}; give an array of numbers", array.problem,
                               array.name.empty() ? main_name_ : array.name));
        }
    }
}

void Answer::allow_alone(std::string_view name) const {
    const Numbers& whole = require(name);
    for (const Numbers& array : decision_) {
        if (&array != &whole) {
            refuse(fmt::format("returned {} beside {}, whose rows hold all of a decision; give one form of it",
                               array.name, name));
        }
    }
}

const Numbers* Answer::find(std::string_view name) const {
    for (const Numbers& array : decision_) {
        if ((array.name.empty() ? main_name_ : array.name) == name) {
            return &array;
        }
    }
    return nullptr;
}

const Numbers& Answer::require(std::string_view name) const {
    const Numbers* array = find(name);
    if (array == nullptr) {
        refuse(fmt::format("returned no {}", name));
    }
    return *array;
}

int Answer::rank(std::string_view name) const {
    const std::vector<i64>& shape = require(name).shape;
    if (replies_.drops_single_axes) {
        return count_of(without_ones(shape));
    }
    return count_of(shape) - (replies_.is_stacked ? 1 : 0);
}

Grid Answer::grid(std::string_view name, std::initializer_list<std::string_view> axes) const {
    const Numbers& array = require(name);
    const int first = replies_.is_stacked ? 1 : 0;
    std::array<i64, 4> lengths{views_.markets};
    int rank = first;
    for (const std::string_view axis_name : axes) {
        const ArrayViews::Axis* axis = views_.axis(axis_name);
        if (axis == nullptr) {
            lengths.at(rank++) = none;
        } else {
            lengths.at(rank++) = replies_.is_stacked ? axis->length : axis->count(market_);
        }
    }
    const std::span<i64> wanted(lengths.data(), rank);
    if (!settle_shape(array.shape, wanted, replies_.drops_single_axes)) {
        Names words(axes.begin(), axes.end());
        if (replies_.is_stacked) {
            words.insert(words.begin(), "markets");
        }
        refuse(fmt::format("returned {} in the shape [{}]; give [{}], which is [{}] here", name,
                           fmt::join(array.shape, ", "), join(words), fmt::join(wanted, ", ")));
    }
    Grid grid{{array.values, {0, 0, 0}}, name, {1, 1, 1}};
    i64 size = 1;
    for (int i = rank - first - 1; i >= 0; --i) {
        grid.strides.at(i) = size;
        grid.lengths.at(i) = static_cast<int>(wanted[first + i]);
        size *= wanted[first + i];
    }
    grid.values += replies_.is_stacked ? size * market_ : 0;
    return grid;
}

Grid Answer::amounts(std::string_view name, std::initializer_list<std::string_view> axes) const {
    if (const Numbers& array = require(name); array.shape.empty()) {
        return {{array.values, {0, 0, 0}}, name, {1, 1, 1}};
    }
    return grid(name, axes);
}

Grid Answer::rows(std::string_view name, std::initializer_list<std::string_view> columns) const {
    const Numbers& array = require(name);
    std::array<i64, 2> wanted{none, count_of(columns)};
    if (replies_.is_stacked) {
        refuse(fmt::format("returned one array for the {} of all markets; give named arrays, or a list of decisions",
                           name));
    }
    if (!settle_shape(array.shape, wanted, replies_.drops_single_axes)) {
        refuse(fmt::format("returned {} in the shape [{}]; give a list of rows ({})", name,
                           fmt::join(array.shape, ", "), fmt::join(columns, ", ")));
    }
    return {{array.values, {wanted[1], 1, 0}}, name, {static_cast<int>(wanted[0]), count_of(columns), 1}};
}

void Answer::refuse_fraction(const Grid& grid, double value) const {
    refuse(fmt::format("returned {} in {}, where a whole number of at most nine digits is needed", value, grid.name));
}

}  // namespace skybid
