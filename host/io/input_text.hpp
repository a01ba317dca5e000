#pragma once

#include "host/io/input_bytes.hpp"

namespace skybid {

/// The one place where users' text is decoded. Whatever the file's encoding and line ends, it gives UTF-8 with "\n".
/// UTF-16 and UTF-32 are known by their mark or their zero bytes; a byte that is not UTF-8 is read as Windows-1252.
class InputText {
  public:
    InputText(InputName name, u64 limit);

    /// In place of the guess, to which "" goes back. Rewinds.
    void decode_as(const std::string& encoding);

    /// The next piece; empty at the end.
    [[nodiscard]] std::string_view next();
    void rewind();

    [[nodiscard]] InputBytes& bytes() { return bytes_; }
    [[nodiscard]] bool guessed_code_page() const { return guessed_code_page_; }

  private:
    void decode_whole(bool at_end);
    void decode_narrow(bool at_end);
    void unify_line_ends();

    InputBytes bytes_;
    std::string encoding_;         ///< Empty for UTF-8 with stray bytes of Windows-1252.
    std::shared_ptr<void> whole_;  ///< iconv's handles.
    std::shared_ptr<void> legacy_;
    std::string undecoded_;
    std::string text_;
    bool started_ = false;
    bool after_return_ = false;
    bool guessed_code_page_ = false;
};

[[nodiscard]] bool is_known_encoding(const std::string& encoding);

struct WholeText {
    std::string text;
    bool guessed_code_page = false;
};

[[nodiscard]] WholeText read_text(const std::string& path, u64 limit);

/// Replaces what is not UTF-8, as in a path or an argument, so that it can stand in JSON or HTML.
[[nodiscard]] std::string valid_utf8(std::string_view text);

}  // namespace skybid
