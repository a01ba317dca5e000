#include "host/base/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/base/error.hpp"
#include "host/base/memory_limit.hpp"

namespace skybid {
namespace {

/// Counts the lines that the parser has passed, which it does not tell its listener.
struct LineCounter {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char* at;
    int* line;
    bool after_line_end = false;  ///< Counted one step late, as the parser reads one character past a number.

    reference operator*() const { return *at; }
    bool operator==(const LineCounter& other) const { return at == other.at; }

    LineCounter& operator++() {
        *line += after_line_end && *line > 0 ? 1 : 0;
        after_line_end = *at++ == '\n';
        return *this;
    }
};

enum class Values { kept, dropped };

class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
  public:
    TreeBuilder(Document& document, int first_line, Values values)
        : line(first_line), document_(document), values_(values) {}

    bool null() override { return add({}); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override {
        return add(value >> 63U != 0 ? Node(static_cast<double>(value)) : Node(value));
    }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
    bool string(string_t& value) override { return add(std::move(value)); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(); }
    bool start_array(std::size_t /*size*/) override { return open(); }
    bool end_object() override { return close(std::move(open_.back().entries)); }
    bool end_array() override { return close(std::move(open_.back().items)); }

    bool key(string_t& name) override {
        constexpr std::size_t most_keys = 1000;  // No format of ours comes near, and the search below is linear.
        Node::Table& entries = open_.back().entries;
        if (std::any_of(entries.begin(), entries.end(), [&](const Entry& entry) { return entry.key == name; })) {
            reject("{}: the key {} stands twice; keep one", where(), excerpt(name));
        }
        if (entries.size() == most_keys) {
            reject("{}: one object has more than {} keys", where(), most_keys);
        }
        entries.push_back({std::move(name), {}});
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        std::string_view cause = error.what();
        cause = cause.substr(0, cause.find("; last read"));
        const std::size_t dash = cause.find(" - ");
        reject("{}: not valid JSON: {}", where(),
               excerpt(cause.substr(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3), 200));
    }

    int line;

  private:
    struct Container {
        int line;
        Node::List items;
        Node::Table entries;
    };

    [[nodiscard]] std::string where() const {
        return line > 0 ? fmt::format("{}:{}", document_.source, line) : document_.source;
    }

    bool add(Node node) {
        if (values_ == Values::dropped) {
            return true;
        }
        if (node.line <= 0) {
            node.line = line;
        }
        if (open_.empty()) {
            document_.root = std::move(node);
        } else if (open_.back().entries.empty()) {
            open_.back().items.push_back(std::move(node));
        } else {
            open_.back().entries.back().value = std::move(node);
        }
        return true;
    }

    bool open() {
        if (open_.size() == max_nesting) {
            reject("{}: nested more than {} levels deep", where(), max_nesting);
        }
        open_.push_back({line, {}, {}});
        return true;
    }

    bool close(Node node) {
        node.line = open_.back().line;
        open_.pop_back();
        return add(std::move(node));
    }

    Document& document_;
    Values values_;
    std::vector<Container> open_;
};

Document read_json(std::string_view text, const std::string& source, int first_line, Values values) {
    Document document{source, {}};
    TreeBuilder builder(document, first_line, values);
    nlohmann::json::sax_parse(LineCounter{text.data(), &builder.line},
                              LineCounter{text.data() + text.size(), &builder.line}, &builder);
    return document;
}

}  // namespace

Document parse_json(std::string_view text, const std::string& source, int first_line) {
    const auto values =
        std::count_if(text.begin(), text.end(), [](char c) { return c == ',' || c == ':' || c == '['; });
    require_memory(2.0 * static_cast<double>(text.size() + values * sizeof(Node)), "reading " + source);
    return read_json(text, source, first_line, Values::kept);
}

void check_json(std::string_view text, const std::string& source, int first_line) {
    read_json(text, source, first_line, Values::dropped);
}

}  // namespace skybid
