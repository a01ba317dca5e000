#include "host/base/node.hpp"

#include <algorithm>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"
#include "host/base/text.hpp"

namespace skybid {
namespace {

double shortest_decimal(float value) {
    const double shortest = parse_number(fmt::format("{}", value)).value_or(value);
    return static_cast<float>(shortest) == value ? shortest : value;
}

}  // namespace

Node::Node() = default;
Node::Node(bool value) : value_(value) {}
Node::Node(i64 value) : value_(value) {}
Node::Node(float value) : Node(shortest_decimal(value)) {}
Node::Node(const char* value) : value_(std::string(value)) {}
Node::Node(std::string value) : value_(std::move(value)) {}
Node::Node(List items) : value_(std::move(items)) {}
Node::Node(Table entries) : value_(std::move(entries)) {}
Node::Node(const Node& other) = default;
Node::Node(Node&& other) noexcept = default;
Node& Node::operator=(const Node& other) = default;
Node& Node::operator=(Node&& other) noexcept = default;
Node::~Node() = default;

Node::Node(double value) {
    if (is_defined(value)) {
        value_ = value;
    }
}

double Node::number() const {
    if (const auto* whole = as<i64>()) {
        return static_cast<double>(*whole);
    }
    return is_null() ? undefined : std::get<double>(value_);
}

const std::string& Node::text() const { return std::get<std::string>(value_); }
const Node::List& Node::items() const { return std::get<List>(value_); }
const Node::Table& Node::entries() const { return std::get<Table>(value_); }

const Node* Node::find(std::string_view key) const {
    if (const auto* table = as<Table>()) {
        for (const Entry& entry : *table) {
            if (entry.key == key) {
                return &entry.value;
            }
        }
    }
    return nullptr;
}

const Node& Node::at(std::string_view key) const {
    const Node* found = find(key);
    if (found == nullptr) {
        fail("a document has no {}", key);
    }
    return *found;
}

void Node::set(std::string_view key, Node value) {
    if (is_null()) {
        value_ = Table();
    }
    auto& table = std::get<Table>(value_);
    for (Entry& entry : table) {
        if (entry.key == key) {
            entry.value = std::move(value);
            return;
        }
    }
    table.push_back({std::string(key), std::move(value)});
}

void Node::erase(std::string_view key) {
    std::erase_if(std::get<Table>(value_), [&](const Entry& entry) { return entry.key == key; });
}

bool Node::operator==(const Node& other) const {
    return value_.index() != other.value_.index() && is_number() && other.is_number() ? number() == other.number()
                                                                                      : value_ == other.value_;
}

}  // namespace skybid
