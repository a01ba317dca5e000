#include "host/base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "host/base/numbers.hpp"

namespace skybid {
namespace {

int edit_distance(std::string_view a, std::string_view b) {
    std::vector<int> costs(b.size() + 1);
    std::iota(costs.begin(), costs.end(), 0);
    for (const char letter : a) {
        int diagonal = costs[0]++;
        for (int j = 1; j < count_of(costs); ++j) {
            const int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = costs[j];
            costs[j] = std::min({replaced, costs[j] + 1, costs[j - 1] + 1});
        }
    }
    return costs.back();
}

}  // namespace

int find_name(const Names& names, std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? none : static_cast<int>(found - names.begin());
}

std::string suggest(std::string_view given, const Names& accepted) {
    const std::string typed = lower_case(given.substr(0, 100));
    const std::string* nearest = nullptr;
    int least = max(2, count_of(typed) / 3) + 1;
    for (const std::string& name : accepted) {
        const bool is_part = typed.size() >= 3 && name.find(typed) != std::string::npos;
        const int distance = min(edit_distance(typed, name), is_part ? 2 : least);
        if (distance < least && distance < count_of(name)) {
            least = distance;
            nearest = &name;
        }
    }
    if (accepted.empty()) {
        return "none is accepted here";
    }
    return (nearest != nullptr ? fmt::format("did you mean {}? Accepted: ", *nearest) : "accepted: ") + join(accepted);
}

std::string join(const Names& parts, std::string_view separator) {
    std::string text;
    for (const std::string& part : parts) {
        text += &part == parts.data() ? "" : separator;
        text += part;
    }
    return text;
}

Names split(std::string_view text, char separator) {
    Names parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = min(text.find(separator, start), text.size());
        parts.emplace_back(trim(text.substr(start, end - start)));
        start = end + 1;
    }
    return parts;
}

std::string_view trim(std::string_view text) {
    const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
    while (!text.empty() && blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return lower;
}

std::string half_width(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const std::string_view next = text.substr(0, 3);
        const bool blank = next == "\u3000";
        const bool wide = next.size() == 3 && next >= "\uff01" && next <= "\uff5e";
        plain += blank ? ' ' : wide ? static_cast<char>(' ' + (next[1] & 1) * 64 + (next[2] & 63)) : next[0];
        text.remove_prefix(blank || wide ? 3 : 1);
    }
    return plain;
}

std::string excerpt(std::string_view text, std::size_t most_bytes) {
    std::size_t end = min(text.size(), most_bytes);
    while (end > 0 && end < text.size() && continues_character(text[end])) {
        --end;
    }
    std::string shown(text.substr(0, end));
    std::replace_if(
        shown.begin(), shown.end(), [](char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }, ' ');
    return end < text.size() ? shown + "..." : shown;
}

std::string shell_word(std::string_view text) {
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%@";
    if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) {
        return std::string(text);
    }
    std::string word = "'";
    for (const char c : text) {
        word += c == '\'' ? std::string("'\\''") : std::string(1, c);
    }
    return word + "'";
}

std::string program_name() { return shell_word(program_invocation_name); }

std::string environment_variable(const char* name) {
    const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing here sets variables
    return value == nullptr ? "" : value;
}

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

}  // namespace skybid
