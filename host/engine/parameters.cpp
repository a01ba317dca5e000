#include "host/engine/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/numbers.hpp"

namespace skybid {
namespace {

Node scalar(const ParameterInfo& parameter, const Field& value) {
    if (parameter.kind == ParameterKind::integer || parameter.kind == ParameterKind::integer_range) {
        return value.integer({static_cast<i64>(parameter.bounds.low), static_cast<i64>(parameter.bounds.high)});
    }
    return value.number(parameter.bounds) + 0.0;
}

Node normalise_range(const ParameterInfo& parameter, const Field& value) {
    const auto* list = value.node().as<Node::List>();
    if (list == nullptr && value.node().is_number()) {
        return Node::List(2, scalar(parameter, value));
    }
    if (list == nullptr || list->size() != 2) {
        value.reject("is not a range; give " + parameter.accepted());
    }
    const std::vector<Field> ends = value.items({2, 2});
    Node::List range{scalar(parameter, ends[0]), scalar(parameter, ends[1])};
    if (range[0].number() > range[1].number()) {
        value.reject("runs backwards; give [low, high] with low <= high");
    }
    return range;
}

std::vector<double> sort_key(const ParameterInfo& parameter, const Node& value) {
    switch (parameter.kind) {
        case ParameterKind::integer:
        case ParameterKind::number: return {value.number()};
        case ParameterKind::integer_range:
        case ParameterKind::range:
            return {value.items()[0].number() + value.items()[1].number(), value.items()[0].number()};
        case ParameterKind::boolean: return {value == Node(true) ? 1.0 : 0.0};
        case ParameterKind::choice: return {static_cast<double>(find_name(parameter.choices, value.text()))};
        case ParameterKind::list: break;
    }
    std::vector<double> numbers;
    for (const Node& item : value.items()) {
        numbers.push_back(item.number());
    }
    return numbers;
}

}  // namespace

void ParameterInfo::sort(Node::List& values) const {
    std::stable_sort(values.begin(), values.end(),
                     [&](const Node& a, const Node& b) { return sort_key(*this, a) < sort_key(*this, b); });
}

std::string ParameterInfo::accepted() const {
    switch (kind) {
        case ParameterKind::integer: return describe_bounds("a whole number", bounds);
        case ParameterKind::number: return describe_bounds("a number", bounds);
        case ParameterKind::integer_range: return describe_bounds("[low, high] or one whole number,", bounds);
        case ParameterKind::range: return describe_bounds("[low, high] or one number,", bounds);
        case ParameterKind::list:
            return describe_bounds(lengths.low == lengths.high
                                       ? fmt::format("a list of {} numbers", lengths.low)
                                       : fmt::format("a list of {} to {} numbers", lengths.low, lengths.high),
                                   bounds);
        case ParameterKind::boolean: return "true or false";
        case ParameterKind::choice: break;
    }
    return join(choices, " or ");
}

Node ParameterInfo::normalise(const Field& value) const {
    switch (kind) {
        case ParameterKind::integer:
        case ParameterKind::number: return scalar(*this, value);
        case ParameterKind::integer_range:
        case ParameterKind::range: return normalise_range(*this, value);
        case ParameterKind::list: {
            const std::vector<Field> items =
                value.node().is_number() && lengths.low <= 1 ? std::vector{value} : value.items(lengths);
            return list_of(count_of(items), [&](int i) { return scalar(*this, items[i]); });
        }
        case ParameterKind::boolean: return value.boolean();
        case ParameterKind::choice: break;
    }
    return choices[value.choice(choices)];
}

const Node& ParameterReader::value(Label label, ParameterKind kind, Node fallback, Interval<double> bounds,
                                   Interval<i64> lengths, const Names& choices) {
    if (values_ != nullptr) {
        return values_->at(label.name);
    }
    declared_.push_back(
        {label.name, label.label, label.unit, label.help, kind, std::move(fallback), bounds, lengths, choices});
    return declared_.back().fallback;
}

int ParameterReader::integer(Label label, int fallback, Interval<double> bounds) {
    return static_cast<int>(value(label, ParameterKind::integer, fallback, bounds).number());
}

double ParameterReader::number(Label label, double fallback, Interval<double> bounds) {
    return value(label, ParameterKind::number, fallback, bounds).number();
}

Interval<int> ParameterReader::integer_range(Label label, Interval<int> fallback, Interval<double> bounds) {
    const Node::List& ends =
        value(label, ParameterKind::integer_range, Node::List{fallback.low, fallback.high}, bounds).items();
    return {static_cast<int>(ends[0].number()), static_cast<int>(ends[1].number())};
}

Interval<float> ParameterReader::range(Label label, Interval<double> fallback, Interval<double> bounds) {
    const Node::List& ends =
        value(label, ParameterKind::range, Node::List{fallback.low, fallback.high}, bounds).items();
    return {static_cast<float>(ends[0].number()), static_cast<float>(ends[1].number())};
}

std::vector<double> ParameterReader::list(Label label, const std::vector<double>& fallback, Interval<double> bounds,
                                          Interval<i64> lengths) {
    std::vector<double> numbers;
    for (const Node& item : value(label, ParameterKind::list, list_of(fallback), bounds, lengths).items()) {
        numbers.push_back(item.number());
    }
    return numbers;
}

bool ParameterReader::boolean(Label label, bool fallback) {
    return value(label, ParameterKind::boolean, fallback) == Node(true);
}

int ParameterReader::choice_index(Label label, const Names& choices) {
    return find_name(choices, value(label, ParameterKind::choice, choices.front(), {}, {}, choices).text());
}

Node default_parameters(const std::vector<ParameterInfo>& declared) {
    Node values = Node::Table();
    for (const ParameterInfo& parameter : declared) {
        values.set(parameter.name, parameter.fallback);
    }
    return values;
}

void apply_parameters(const std::vector<ParameterInfo>& declared, const Field& table, Node& values) {
    table.allow_only(names_of(declared));
    for (const ParameterInfo& parameter : declared) {
        if (const auto given = table.find(parameter.name)) {
            values.set(parameter.name, parameter.normalise(*given));
        }
    }
}

std::string display(const ParameterInfo& parameter, const Node& value) {
    const bool is_range = parameter.kind == ParameterKind::range || parameter.kind == ParameterKind::integer_range;
    if (is_range && value.items()[0] == value.items()[1]) {
        return to_json(value.items()[0]);
    }
    return parameter.kind == ParameterKind::choice ? value.text() : to_json(value);
}

}  // namespace skybid
