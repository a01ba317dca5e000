#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "kernels/core/portable.hpp"

namespace skybid {

/// A place in a list, or `none`. Some languages count these from 1.
enum class Index : int {};

/// A batch of markets as named arrays, for schemes in other languages. Each array starts with an axis of markets, and
/// is padded to the largest of them: with zeros, or with `none` for an `Index`.
struct ArrayViews {
    enum class Type { flag, whole, index, real, long_real };

    struct Axis {
        std::string_view name;
        int length;
        std::vector<int> counts;  ///< Each market's own length; empty if none is padded.

        [[nodiscard]] int count(int market) const { return counts.empty() ? length : counts[market]; }
    };

    struct Array {
        std::string_view name;
        Type type;
        std::vector<int> axes;  ///< After the first.
        std::shared_ptr<const void>
            values;  ///< Never written again, so they may be shared for as long as anyone likes.
    };

    int markets = 0;
    std::vector<Axis> axes;
    std::vector<Array> arrays;

    /// Null if there is none.
    [[nodiscard]] const Axis* axis(std::string_view name) const {
        const auto found = std::find_if(axes.begin(), axes.end(), [&](const Axis& own) { return own.name == name; });
        return found == axes.end() ? nullptr : &*found;
    }
};

/// One market's part of an array of up to three more axes.
template <class T>
struct Slab {
    T* values;
    std::array<i64, 3> strides;

    T& operator()(int i = 0, int j = 0, int k = 0) const {
        return values[i * strides[0] + j * strides[1] + k * strides[2]];
    }
};

/// Lays out a batch's `ArrayViews`.
template <class Market>
class ViewMaker {
  public:
    explicit ViewMaker(std::span<const Market> markets) : markets_(markets), views_{count_of(markets)} {}

    /// As long as count(market).
    template <class Count>
    int axis(std::string_view name, Count count) {
        std::vector<int> counts(markets_.size());
        std::transform(markets_.begin(), markets_.end(), counts.begin(), count);
        const int length = *std::max_element(counts.begin(), counts.end());
        if (std::count(counts.begin(), counts.end(), length) == count_of(counts)) {
            counts.clear();
        }
        views_.axes.push_back({name, length, std::move(counts)});
        return count_of(views_.axes) - 1;
    }

    int fixed_axis(std::string_view name, int length) {
        views_.axes.push_back({name, length, {}});
        return count_of(views_.axes) - 1;
    }

    /// An array that starts as padding, and in which fill(market, slab) writes each market's entries.
    template <class T, class Fill>
    void scatter(std::string_view name, std::vector<int> axes, Fill fill) {
        Slab<T> slab{nullptr, {0, 0, 0}};
        i64 size = 1;
        for (int i = count_of(axes) - 1; i >= 0; --i) {
            slab.strides.at(i) = size;
            size *= views_.axes[axes[i]].length;
        }
        const std::shared_ptr<T[]> values(new T[max<i64>(1, size * views_.markets)]);  // NOLINT(*-c-arrays)
        for (int market = 0; market < views_.markets; ++market) {
            slab.values = values.get() + size * market;
            std::fill_n(slab.values, size, static_cast<T>(std::is_same_v<T, Index> ? none : 0));
            market_ = market;
            fill(markets_[market], slab);
        }
        views_.arrays.push_back({name, type_of<T>(), std::move(axes), values});
    }

    // Arrays of entry(market), entry(market, i) and entry(market, i, j).
    template <class Entry>
    void add(std::string_view name, Entry entry) {
        using T = decltype(entry(markets_[0]));
        scatter<T>(name, {}, [&](const Market& market, Slab<T> slab) { slab() = entry(market); });
    }

    template <class Entry>
    void add(std::string_view name, int rows, Entry entry) {
        using T = decltype(entry(markets_[0], 0));
        scatter<T>(name, {rows}, [&](const Market& market, Slab<T> slab) {
            for (int i = 0, count = count_along(rows); i < count; ++i) {
                slab.values[i] = entry(market, i);
            }
        });
    }

    template <class Entry>
    void add(std::string_view name, int rows, int columns, Entry entry) {
        using T = decltype(entry(markets_[0], 0, 0));
        scatter<T>(name, {rows, columns}, [&](const Market& market, Slab<T> slab) {
            const int width = count_along(columns);
            for (int i = 0, count = count_along(rows); i < count; ++i) {
                T* line = &slab(i);
                for (int j = 0; j < width; ++j) {
                    line[j] = entry(market, i, j);
                }
            }
        });
    }

    /// An array of one member of each record of a market's list.
    template <class List, class Record, class T>
    void add_member(std::string_view name, int rows, List list, T Record::*member) {
        add(name, rows, [=](const Market& market, int i) { return (market.*list)[i].*member; });
    }

    /// Each market's own length along an axis.
    void add_count(std::string_view name, int axis) {
        add(name, [&](const Market& /*market*/) { return count_along(axis); });
    }

    [[nodiscard]] ArrayViews finish() { return std::move(views_); }

  private:
    [[nodiscard]] int count_along(int axis) const { return views_.axes[axis].count(market_); }

    template <class T>
    static constexpr ArrayViews::Type type_of() {
        if constexpr (std::is_same_v<T, bool>) {
            return ArrayViews::Type::flag;
        } else if constexpr (std::is_same_v<T, Index>) {
            return ArrayViews::Type::index;
        } else if constexpr (std::is_same_v<T, int>) {
            return ArrayViews::Type::whole;
        } else {
            static_assert(std::is_floating_point_v<T>);
            return sizeof(T) == sizeof(float) ? ArrayViews::Type::real : ArrayViews::Type::long_real;
        }
    }

    std::span<const Market> markets_;
    ArrayViews views_;
    int market_ = 0;  ///< That is being filled in.
};

}  // namespace skybid
