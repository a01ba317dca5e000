#pragma once

#include "host/base/field.hpp"

namespace skybid {

enum class ParameterKind { integer, number, integer_range, range, list, boolean, choice };

struct ParameterInfo {
    std::string name;
    std::string label;
    std::string unit;
    std::string help;
    ParameterKind kind = ParameterKind::number;
    Node fallback;
    Interval<double> bounds{};
    Interval<i64> lengths{};  ///< Of a list.
    Names choices;

    /// What is accepted, in words.
    [[nodiscard]] std::string accepted() const;

    /// Checks a user's value and gives its one canonical form, so that equal scenarios hash alike.
    [[nodiscard]] Node normalise(const Field& value) const;

    /// Puts checked values in one order, whichever they came in: numbers rise, ranges go by their midpoints, and
    /// choices follow their declaration.
    void sort(Node::List& values) const;
};

/// A model has one function that asks for each of its parameters in turn. Given no values, the reader notes each
/// declaration and answers with its default; given checked values, it answers with those.
class ParameterReader {
  public:
    ParameterReader() = default;
    explicit ParameterReader(const Node& values) : values_(&values) {}

    struct Label {
        const char* name;
        const char* label;
        const char* unit;
        const char* help;
    };

    int integer(Label label, int fallback, Interval<double> bounds);
    double number(Label label, double fallback, Interval<double> bounds);
    float real(Label label, double fallback, Interval<double> bounds) {
        return static_cast<float>(number(label, fallback, bounds));
    }
    Interval<int> integer_range(Label label, Interval<int> fallback, Interval<double> bounds);
    Interval<float> range(Label label, Interval<double> fallback, Interval<double> bounds);
    std::vector<double> list(Label label, const std::vector<double>& fallback, Interval<double> bounds,
                             Interval<i64> lengths);
    bool boolean(Label label, bool fallback);

    /// The enumeration follows the order of `choices`, and the first is the default.
    template <class Enumeration>
    Enumeration choice(Label label, const Names& choices) {
        return static_cast<Enumeration>(choice_index(label, choices));
    }

    [[nodiscard]] const std::vector<ParameterInfo>& declared() const { return declared_; }

  private:
    const Node& value(Label label, ParameterKind kind, Node fallback, Interval<double> bounds = {},
                      Interval<i64> lengths = {}, const Names& choices = {});
    int choice_index(Label label, const Names& choices);

    const Node* values_ = nullptr;
    std::vector<ParameterInfo> declared_;
};

/// The declarations that `read` makes.
template <class Read>
std::vector<ParameterInfo> declarations_of(Read read) {
    ParameterReader reader;
    static_cast<void>(read(reader));
    return reader.declared();
}

template <class Read>
auto read_with(Read read, const Node& values) {
    ParameterReader reader(values);
    return read(reader);
}

[[nodiscard]] Node default_parameters(const std::vector<ParameterInfo>& declared);

/// Overwrites `values` with the user's table, checked.
void apply_parameters(const std::vector<ParameterInfo>& declared, const Field& table, Node& values);

/// A value as tables show it: a text without quotes, and a range with equal ends as one number.
[[nodiscard]] std::string display(const ParameterInfo& parameter, const Node& value);

}  // namespace skybid
