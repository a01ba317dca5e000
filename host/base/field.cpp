#include "host/base/field.hpp"

#include <cmath>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"

namespace skybid {
namespace {

/// Paths are found only when a message needs one, so that reading millions of values builds no strings.
bool find_path(const Node& from, const Node* target, std::string& path) {
    if (&from == target) {
        return true;
    }
    if (const auto* list = from.as<Node::List>()) {
        for (int i = 0; i < count_of(*list); ++i) {
            if (find_path((*list)[i], target, path)) {
                path.insert(0, fmt::format("[{}]", i));
                return true;
            }
        }
    } else if (const auto* table = from.as<Node::Table>()) {
        for (const Entry& entry : *table) {
            if (find_path(entry.value, target, path)) {
                path.insert(0, "." + excerpt(entry.key));
                return true;
            }
        }
    }
    return false;
}

std::string format_bound(double bound) {
    return bound == std::floor(bound) && std::abs(bound) < 1e7 ? fmt::format("{:.0f}", bound)
                                                               : fmt::format("{:.10g}", bound);
}

}  // namespace

std::string describe_bounds(std::string_view kind, Interval<double> bounds) {
    return fmt::format("{} from {} to {}", kind, format_bound(bounds.low), format_bound(bounds.high));
}

std::string Field::where() const {
    return node_->line > 0 ? fmt::format("{}:{}", document_->source, node_->line) : document_->source;
}

std::string Field::path() const {
    std::string path;
    find_path(document_->root, node_, path);
    return path.starts_with('.') ? path.substr(1) : path;
}

void Field::reject(std::string_view complaint) const {
    const std::string name = path();
    skybid::reject("{}: {}{} {}", where(), name.empty() ? "" : name + " = ", excerpt(to_json(*node_)), complaint);
}

double Field::number(Interval<double> bounds) const {
    if (!node_->is_number()) {
        reject("is not a number; give " + describe_bounds("one", bounds));
    }
    const double value = node_->number();
    if (value < bounds.low || value > bounds.high) {
        reject("is out of range; give " + describe_bounds("a number", bounds));
    }
    return value;
}

i64 Field::integer(Interval<i64> bounds) const {
    std::optional<i64> value;
    if (const auto* whole = node_->as<i64>()) {
        value = *whole;
    } else if (const auto* real = node_->as<double>();
               real != nullptr && *real == std::floor(*real) && std::abs(*real) < 0x1p53) {
        value = static_cast<i64>(*real);
    }
    if (!value || *value < bounds.low || *value > bounds.high) {
        reject(fmt::format("is {}; give a whole number from {} to {}", value ? "out of range" : "not accepted",
                           bounds.low, bounds.high));
    }
    return *value;
}

bool Field::boolean() const {
    if (node_->as<bool>() == nullptr) {
        reject("is not accepted; give true or false");
    }
    return *node_->as<bool>();
}

const std::string& Field::text() const {
    if (node_->as<std::string>() == nullptr) {
        reject("is not a text; put it in quotes");
    }
    return node_->text();
}

int Field::choice(const Names& names) const {
    const auto* given = node_->as<std::string>();
    const int found = given == nullptr ? none : find_name(names, *given);
    if (found == none) {
        reject("is unknown; " + suggest(given == nullptr ? "" : *given, names));
    }
    return found;
}

std::vector<Field> Field::items(Interval<i64> lengths) const {
    const auto* list = node_->as<Node::List>();
    if (list == nullptr) {
        reject("is not a list; write it in [ ]");
    }
    if (count_of(*list) < lengths.low || count_of(*list) > lengths.high) {
        reject(fmt::format("has {} {}; give {}", list->size(), list->size() == 1 ? "entry" : "entries",
                           lengths.low == lengths.high ? fmt::format("exactly {}", lengths.low)
                                                       : fmt::format("from {} to {}", lengths.low, lengths.high)));
    }
    std::vector<Field> fields;
    fields.reserve(list->size());
    for (const Node& item : *list) {
        fields.push_back({*document_, item});
    }
    return fields;
}

const Node::Table& Field::table() const {
    if (node_->as<Node::Table>() == nullptr) {
        reject("is not a table of keys and values");
    }
    return node_->entries();
}

void Field::allow_only(const Names& keys) const {
    for (const Entry& entry : table()) {
        if (find_name(keys, entry.key) == none) {
            const std::string parent = path();
            skybid::reject("{}: unknown key {}{}; {}", Field(*document_, entry.value).where(), excerpt(entry.key),
                           parent.empty() ? "" : " in " + parent, suggest(entry.key, keys));
        }
    }
}

Names Field::keys() const {
    Names keys;
    for (const Entry& entry : table()) {
        keys.push_back(entry.key);
    }
    return keys;
}

std::optional<Field> Field::find(std::string_view key) const {
    for (const Entry& entry : table()) {
        if (entry.key == key) {
            return Field(*document_, entry.value);
        }
    }
    return std::nullopt;
}

Field Field::operator[](std::string_view key) const {
    const std::optional<Field> found = find(key);
    if (!found) {
        const std::string parent = path();
        skybid::reject("{}: {} is missing{}", where(), key, parent.empty() ? "" : " from " + parent);
    }
    return *found;
}

void check_format(const Field& document, int newest) {
    if (const auto format = document.find("format"); format && format->index(1, 1'000'000) > newest) {
        format->reject(fmt::format("is newer than this skybid, which reads formats up to {}; upgrade skybid", newest));
    }
}

}  // namespace skybid
