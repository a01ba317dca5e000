#include "host/io/formats/lines.hpp"

#include "host/base/error.hpp"

namespace skybid::formats {

Words words_in(std::string_view line) {
    constexpr std::string_view blanks = " \t\"";
    Words words;
    for (std::size_t first = line.find_first_not_of(blanks); first != std::string_view::npos;) {
        const std::size_t end = line.find_first_of(blanks, first);
        words.push_back(line.substr(first, end - first));
        first = line.find_first_not_of(blanks, end);
    }
    return !words.empty() && words[0].starts_with('#') ? Words() : words;
}

void for_each_line(InputText& input, RowSink& sink, const std::function<void(const Words&, long)>& take) {
    constexpr std::size_t longest_line = 64 << 20;
    std::string line;
    long number = 1;
    const auto end_line = [&] {
        if (const Words words = words_in(line); !words.empty()) {
            take(words, number);
        }
        line.clear();
        ++number;
    };
    const bool has_ended = for_each_piece(input, sink, [&](std::string_view piece) {
        for (std::size_t end = 0; (end = piece.find('\n')) != std::string_view::npos; piece.remove_prefix(end + 1)) {
            line += piece.substr(0, end);
            end_line();
        }
        line += piece;
        if (line.size() > longest_line) {
            reject("{}:{}: this line is longer than 64 MB", input.bytes().path(), number);
        }
    });
    if (has_ended) {
        end_line();
    }
}

}  // namespace skybid::formats
