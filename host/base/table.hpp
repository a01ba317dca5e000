#pragma once

#include <span>

#include "host/base/text.hpp"

namespace skybid {

/// Results by column: first the keys that say what a row is about, then its numbers.
struct Table {
    struct Key {
        std::string name;
        Names labels;
        std::vector<int> codes{};  ///< Each row's, among the labels.
    };

    struct Numbers {
        std::string name;
        std::vector<double> values{};
    };

    std::string name;
    std::vector<Key> keys;
    std::vector<Numbers> numbers;

    [[nodiscard]] std::size_t rows() const { return numbers.front().values.size(); }
    [[nodiscard]] const Key& key(std::string_view column) const;
    [[nodiscard]] const std::vector<double>& values(std::string_view column) const;

    /// The codes come in two parts: those of the sweep, and the table's own.
    void add_row(std::span<const int> first_codes, std::initializer_list<int> codes,
                 std::initializer_list<double> values);
};

}  // namespace skybid
