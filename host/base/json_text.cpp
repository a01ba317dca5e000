#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "host/base/node.hpp"

namespace skybid {
namespace {

void append_string(std::string& out, const std::string& text) {
    out += '"';
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            out += {'\\', c};
        } else if (static_cast<unsigned char>(c) < 0x20 || c == 0x7f) {
            out += fmt::format("\\u{:04x}", static_cast<int>(c));
        } else {
            out += c;
        }
    }
    out += '"';
}

bool holds_table(const Node& node) {
    const auto* list = node.as<Node::List>();
    return node.as<Node::Table>() != nullptr ||
           (list != nullptr && std::any_of(list->begin(), list->end(), holds_table));
}

struct Writer {
    JsonLayout layout;
    std::string out;

    template <class Parts, class Append>
    void enclose(const Parts& parts, const char* brackets, bool spread, int depth, Append append_part) {
        spread = spread && layout == JsonLayout::indented && !parts.empty();
        const auto new_line = [&](int indent) { out.append("\n").append(2 * static_cast<std::size_t>(indent), ' '); };
        out += brackets[0];
        for (const auto& part : parts) {
            out += &part == parts.data() ? "" : spread ? "," : ", ";
            if (spread) {
                new_line(depth + 1);
            }
            append_part(part);
        }
        if (spread) {
            new_line(depth);
        }
        out += brackets[1];
    }

    void append(const Node& node, int depth, bool in_list) {
        if (const auto* table = node.as<Node::Table>()) {
            const bool nested =
                std::any_of(table->begin(), table->end(), [](const Entry& e) { return holds_table(e.value); });
            enclose(*table, "{}", nested || !in_list, depth, [&](const Entry& entry) {
                append_string(out, entry.key);
                out += ": ";
                append(entry.value, depth + 1, false);
            });
        } else if (const auto* list = node.as<Node::List>()) {
            enclose(*list, "[]", holds_table(node), depth, [&](const Node& item) { append(item, depth + 1, true); });
        } else if (const auto* text = node.as<std::string>()) {
            append_string(out, *text);
        } else if (const auto* whole = node.as<i64>()) {
            fmt::format_to(std::back_inserter(out), "{}", *whole);
        } else if (const auto* real = node.as<double>()) {
            fmt::format_to(std::back_inserter(out), "{}",
                           *real + 0.0);  // Never "-0", which would read back as an integer.
        } else {
            out += node.is_null() ? "null" : *node.as<bool>() ? "true" : "false";
        }
    }
};

}  // namespace

std::string to_json(const Node& node, JsonLayout layout) {
    Writer writer{layout, {}};
    writer.append(node, 0, false);
    return std::move(writer.out);
}

}  // namespace skybid
