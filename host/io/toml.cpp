#include "host/io/toml.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/json.hpp"
#include "host/base/memory_limit.hpp"

namespace skybid {
namespace {

/// The end of the string or comment that starts at `at`.
std::size_t skip_text(std::string_view text, std::size_t at) {
    const char quote = text[at];
    const bool long_string = quote != '#' && text.substr(at, 3) == std::string(3, quote);
    const std::string closer = quote == '#' ? "\n" : std::string(long_string ? 3 : 1, quote);
    for (at += long_string ? 3 : 1; at < text.size(); at += quote == '"' && text[at] == '\\' ? 2 : 1) {
        if (text[at] == '\n' && !long_string) {
            return at;
        }
        if (text.substr(at).starts_with(closer)) {
            return long_string ? min(text.find_first_not_of(quote, at), at + 5) : at + 1;
        }
    }
    return text.size();
}

/// toml++ recurses once for each part of a dotted key, with no limit, so depth is checked before it runs.
void check_size(std::string_view text, const std::string& source) {
    int brackets = 0;
    int dots = 0;
    double values = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char c = text[at];
        brackets = max(0, brackets + (c == '[' || c == '{' ? 1 : 0) - (c == ']' || c == '}' ? 1 : 0));
        dots = c == ',' || c == '=' || c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
        values += c == ',' || c == '=' || c == '.' || c == '[' ? 1 : 0;
        if (brackets + dots > max_nesting) {
            reject("{}:{}: nested more than {} levels deep", source,
                   1 + std::count(text.begin(), text.begin() + static_cast<i64>(at), '\n'), max_nesting);
        }
        at = c == '"' || c == '\'' || c == '#' ? skip_text(text, at) : at + 1;
    }
    require_memory(300 * values, "reading " + source);
}

Node convert(const toml::node& from, bool with_lines);

Node convert_table(const toml::table& table, bool with_lines) {
    std::vector<std::pair<const toml::key*, const toml::node*>> written;
    for (const auto& [key, value] : table) {
        written.emplace_back(&key, &value);
    }
    std::sort(written.begin(), written.end(),
              [](const auto& a, const auto& b) { return a.first->source().begin < b.first->source().begin; });
    Node::Table entries;
    for (const auto& [key, value] : written) {
        entries.push_back({std::string(key->str()), convert(*value, with_lines)});
    }
    return entries;
}

Node convert(const toml::node& from, bool with_lines) {
    Node node = "a date or time";  // No key takes one, and every message can quote this.
    if (const auto* table = from.as_table()) {
        node = convert_table(*table, with_lines);
    } else if (const auto* array = from.as_array()) {
        node = list_of(static_cast<int>(array->size()), [&](int i) { return convert((*array)[i], with_lines); });
    } else if (const auto* text = from.as_string()) {
        node = text->get();
    } else if (const auto* whole = from.as_integer()) {
        node = whole->get();
    } else if (const auto* real = from.as_floating_point()) {
        node = std::isnan(real->get()) ? Node("nan") : Node(real->get());
    } else if (const auto* flag = from.as_boolean()) {
        node = flag->get();
    }
    node.line = with_lines ? static_cast<int>(from.source().begin.line) : 0;
    return node;
}

}  // namespace

Document parse_toml(std::string_view text, const std::string& source) {
    check_size(text, source);
    try {
        Document document{source, convert(toml::parse(text), true)};
        document.root.line = 0;
        return document;
    } catch (const toml::parse_error& error) {
        const auto line = error.source().begin.line;
        for (auto skipped = line; skipped > 1 && text.find('\n') != std::string_view::npos; --skipped) {
            text.remove_prefix(text.find('\n') + 1);
        }
        reject("{}:{}: `{}` is not valid TOML: {}", source, line, excerpt(trim(text.substr(0, text.find('\n')))),
               excerpt(error.description(), 200));
    }
}

Node parse_toml_value(std::string_view text) {
    try {
        const std::string line = "value = " + std::string(text);
        check_size(line, "");
        if (const toml::table table = toml::parse(line); table.size() == 1) {
            return convert(*table.get("value"), false);
        }
    } catch (const std::runtime_error&) {
        // A bare word, or a number such as .5 that TOML spells otherwise.
    }
    const std::optional<double> number = parse_number(trim(text));
    return number ? Node(*number) : Node(std::string(trim(text)));
}

}  // namespace skybid
