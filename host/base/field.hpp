#pragma once

#include <initializer_list>
#include <optional>

#include "host/base/node.hpp"
#include "host/base/text.hpp"
#include "kernels/core/interval.hpp"

namespace skybid {

/// A parsed file or option. `source` is how messages name it.
struct Document {
    std::string source;
    Node root;
};

/// A place in a user's document. Each reading either gives a valid value or throws an `InputError` with the source,
/// the line, the value and what would be accepted.
class Field {
  public:
    explicit Field(const Document& document) : Field(document, document.root) {}
    explicit Field(Document&&) = delete;

    [[nodiscard]] const Node& node() const { return *node_; }

    [[nodiscard]] double number(Interval<double> bounds) const;
    /// The bounds also hold after rounding to float32.
    [[nodiscard]] float real(Interval<double> bounds) const { return static_cast<float>(number(bounds)); }
    [[nodiscard]] i64 integer(Interval<i64> bounds) const;
    [[nodiscard]] int index(int low, int high) const { return static_cast<int>(integer({low, high})); }
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] const std::string& text() const;
    /// The place of this text among `names`.
    [[nodiscard]] int choice(const Names& names) const;

    /// A list whose length lies within `lengths`.
    [[nodiscard]] std::vector<Field> items(Interval<i64> lengths) const;

    /// Requires a table with no key but these.
    void allow_only(const Names& keys) const;
    [[nodiscard]] Names keys() const;
    [[nodiscard]] Field operator[](std::string_view key) const;
    [[nodiscard]] std::optional<Field> find(std::string_view key) const;

    /// Throws "file:line: path = value <complaint>".
    [[noreturn]] void reject(std::string_view complaint) const;

  private:
    Field(const Document& document, const Node& node) : document_(&document), node_(&node) {}

    [[nodiscard]] std::string where() const;
    [[nodiscard]] std::string path() const;
    [[nodiscard]] const Node::Table& table() const;

    const Document* document_;
    const Node* node_;
};

/// "a number from 0 to 1", as messages and the parameter tables put it.
[[nodiscard]] std::string describe_bounds(std::string_view kind, Interval<double> bounds);

/// Refuses a file that a later release wrote.
void check_format(const Field& document, int newest);

}  // namespace skybid
