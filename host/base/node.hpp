#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "kernels/core/portable.hpp"

namespace skybid {

struct Entry;

/// A value of a JSON or TOML document, with the line that it came from. One tree for both lets one reader check
/// scenarios, options and markets, and keeps the parsers' heavy headers in one file each.
class Node {
  public:
    using List = std::vector<Node>;
    using Table = std::vector<Entry>;

    // NOLINTBEGIN(*-explicit-*): documents are written as literals
    Node();
    Node(bool value);
    Node(i64 value);
    Node(double value);  ///< An undefined number becomes null.
    Node(float value);   ///< With the fewest digits that read back as the same float.
    Node(const char* value);
    Node(std::string value);
    Node(List items);
    Node(Table entries);
    template <std::integral T>
    Node(T value) : Node(static_cast<i64>(value)) {}
    // NOLINTEND(*-explicit-*)

    Node(const Node& other);
    Node(Node&& other) noexcept;
    Node& operator=(const Node& other);
    Node& operator=(Node&& other) noexcept;
    ~Node();

    /// Null unless the value is a T: bool, i64, double, std::string, List or Table.
    template <class T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(&value_);
    }

    [[nodiscard]] bool is_null() const { return value_.index() == 0; }
    [[nodiscard]] bool is_number() const { return as<i64>() != nullptr || as<double>() != nullptr; }

    // For trees already checked or of our own making; users' trees are read through `Field`.
    [[nodiscard]] double number() const;  ///< Undefined for null.
    [[nodiscard]] const std::string& text() const;
    [[nodiscard]] const List& items() const;
    [[nodiscard]] const Table& entries() const;
    [[nodiscard]] const Node& at(std::string_view key) const;
    [[nodiscard]] const Node* find(std::string_view key) const;

    /// Adds or replaces an entry; a null node becomes a table.
    void set(std::string_view key, Node value);
    void erase(std::string_view key);

    /// Ignores lines. Entries must come in the same order.
    [[nodiscard]] bool operator==(const Node& other) const;

    int line = 0;

  private:
    std::variant<std::monostate, bool, i64, double, std::string, List, Table> value_;
};

struct Entry {
    std::string key;
    Node value;

    bool operator==(const Entry&) const = default;
};

/// A list of make(0), ..., make(count - 1).
template <class Make>
Node list_of(int count, Make make) {
    Node::List items;
    items.reserve(count);
    for (int i = 0; i < count; ++i) {
        items.emplace_back(make(i));
    }
    return items;
}

template <class Range>
Node list_of(const Range& values) {
    return Node::List(std::begin(values), std::end(values));
}

enum class JsonLayout { one_line, indented };

/// Numbers read back exactly. `indented` still keeps each innermost record on one line.
[[nodiscard]] std::string to_json(const Node& node, JsonLayout layout = JsonLayout::one_line);

}  // namespace skybid
