#pragma once

#include <initializer_list>
#include <string>

#include "host/engine/scheme_error.hpp"
#include "host/engine/views.hpp"

namespace skybid {

/// One array of a decision from another language, in C's order.
struct Numbers {
    std::string name;  ///< Empty if the decision is this array alone.
    const double* values = nullptr;
    std::vector<i64> shape;
    std::string problem;  ///< What was given instead, if it is no array of numbers.
};

/// What a scheme in another language decided for a batch.
struct Replies {
    /// One for each market; or a single one whose arrays have a first axis of markets, and the padding of the views.
    std::vector<std::vector<Numbers>> decisions;
    bool is_stacked = false;
    int first_index = 0;
    bool drops_single_axes = false;  ///< As MATLAB does, which writes a list of one as that element alone.
};

/// One market's part of an array whose shape has been checked.
struct Grid : Slab<const double> {
    std::string_view name;
    std::array<int, 3> lengths;
};

/// One market's part of the replies. A decision that has the wrong form throws a `SchemeError`.
class Answer {
  public:
    Answer(const SchemeInfo& scheme, const Replies& replies, const ArrayViews& views, int market);

    /// The arrays that a decision may have. One without a name is taken for the first.
    void allow_only(std::initializer_list<std::string_view> names);

    /// For an array that says all, so that any other would be ignored.
    void allow_alone(std::string_view name) const;

    [[nodiscard]] int size() const { return count_of(decision_); }
    [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
    [[nodiscard]] int rank(std::string_view name) const;
    [[nodiscard]] bool drops_single_axes() const { return replies_.drops_single_axes; }

    /// An axis that the views do not have may be of any length.
    [[nodiscard]] Grid grid(std::string_view name, std::initializer_list<std::string_view> axes) const;

    /// The same, but one number may stand for all entries.
    [[nodiscard]] Grid amounts(std::string_view name, std::initializer_list<std::string_view> axes) const;

    /// Any number of rows, of these columns.
    [[nodiscard]] Grid rows(std::string_view name, std::initializer_list<std::string_view> columns) const;

    /// An entry that counts something, or says yes or no.
    [[nodiscard]] int whole(const Grid& grid, int i = 0, int j = 0) const {
        const double value = grid(i, j);
        if (!(std::abs(value) < 1e9) || static_cast<int>(value) != value) {
            refuse_fraction(grid, value);
        }
        return static_cast<int>(value);
    }

    /// An entry that names a place in a list, from 0.
    [[nodiscard]] int index(const Grid& grid, int i = 0, int j = 0) const {
        return whole(grid, i, j) - replies_.first_index;
    }

    [[noreturn]] void refuse(std::string_view what) const { throw SchemeError(scheme_, what); }
    [[noreturn]] void refuse_as_infeasible(std::string flaw) const { throw Infeasible(scheme_, std::move(flaw)); }

  private:
    [[nodiscard]] const Numbers* find(std::string_view name) const;
    [[nodiscard]] const Numbers& require(std::string_view name) const;
    [[noreturn]] void refuse_fraction(const Grid& grid, double value) const;

    const SchemeInfo& scheme_;
    const Replies& replies_;
    const ArrayViews& views_;
    int market_;
    std::span<const Numbers> decision_;
    std::string_view main_name_;
};

}  // namespace skybid
