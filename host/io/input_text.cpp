#include "host/io/input_text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>

#include "host/base/error.hpp"
#include "host/base/memory_limit.hpp"
#include "host/io/foreign_formats.hpp"

namespace skybid {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view replacement = "\xef\xbf\xbd";
constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

std::shared_ptr<void> open_converter(const char* encoding) {
    iconv_t handle = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {
        fail("this system's iconv cannot read {}; save the file as UTF-8", encoding);
    }
    return {handle, iconv_close};
}

/// Appends what converts, and returns how many bytes that took.
std::size_t convert(void* converter, std::string& from, std::string& to) {
    const std::size_t before = to.size();
    to.resize(before + 4 * from.size());
    char* in = from.data();
    char* out = to.data() + before;
    std::size_t in_left = from.size();
    std::size_t out_left = to.size() - before;
    iconv(converter, &in, &in_left, &out, &out_left);
    to.resize(to.size() - out_left);
    return from.size() - in_left;
}

/// The length of the UTF-8 character that starts the text, or 0 if none does.
std::size_t character_length(std::string_view text) {
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<u8>(text[i]) : 0; };
    const int lead = byte(0);
    if (lead < 0x80) {
        return 1;
    }
    const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    // The second byte's range rules out overlong forms, surrogates and what lies past Unicode.
    const int low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    const int high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    bool valid = lead >= 0xc2 && lead <= 0xf4 && byte(1) >= low && byte(1) <= high;
    for (std::size_t i = 2; i < length; ++i) {
        valid = valid && byte(i) >= 0x80 && byte(i) <= 0xbf;
    }
    return valid ? length : 0;
}

const char* wide_encoding(std::string_view start) {
    if (start.starts_with("\xff\xfe\0\0"sv) || start.starts_with("\0\0\xfe\xff"sv)) {
        return start[0] == '\0' ? "UTF-32BE" : "UTF-32LE";
    }
    start = start.substr(0, 512);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) {
        zeros[i % 2] += start[i] == '\0' ? 1 : 0;
    }
    if (start.starts_with("\xff\xfe") || (zeros[1] > start.size() / 4 && zeros[0] < zeros[1] / 4)) {
        return "UTF-16LE";
    }
    return start.starts_with("\xfe\xff") || (zeros[0] > start.size() / 4 && zeros[1] < zeros[0] / 4) ? "UTF-16BE" : "";
}

}  // namespace

InputText::InputText(InputName name, u64 limit) : bytes_(std::move(name), limit) {
    refuse_foreign_format(bytes_.path(), bytes_.next());
    decode_as("");
}

void InputText::decode_as(const std::string& encoding) {
    bytes_.rewind();
    encoding_ = encoding.empty() ? wide_encoding(bytes_.next()) : encoding;
    rewind();
}

void InputText::rewind() {
    bytes_.rewind();
    whole_ = encoding_.empty() ? nullptr : open_converter(encoding_.c_str());
    undecoded_.clear();
    started_ = after_return_ = false;
}

void InputText::decode_whole(bool at_end) {
    undecoded_.erase(0, convert(whole_.get(), undecoded_, text_));
    if (undecoded_.size() >= 4 || (at_end && !undecoded_.empty())) {
        reject("{} is read as {}, but is damaged or in another encoding near byte {}", bytes_.path(), encoding_,
               bytes_.position() - undecoded_.size());
    }
}

void InputText::decode_narrow(bool at_end) {
    std::string_view rest = undecoded_;
    while (!rest.empty()) {
        const auto plain =
            std::find_if(rest.begin(), rest.end(), [](char c) { return static_cast<u8>(c) >= 0x80; }) - rest.begin();
        const std::size_t length = plain > 0 ? plain : character_length(rest);
        if (length == 0 && rest.size() < 4 && !at_end) {
            break;  // The next piece may complete it.
        }
        if (length == 0) {
            if (!legacy_) {
                legacy_ = open_converter("WINDOWS-1252");
            }
            guessed_code_page_ = true;
            if (std::string byte(1, rest[0]); convert(legacy_.get(), byte, text_) == 0) {
                text_ += replacement;
            }
        }
        text_ += rest.substr(0, length);
        rest.remove_prefix(max<std::size_t>(length, 1));
    }
    undecoded_.erase(0, undecoded_.size() - rest.size());
}

void InputText::unify_line_ends() {
    if (text_.find('\0') != std::string::npos) {
        reject("{} is not a text file: it holds zero bytes", bytes_.path());
    }
    constexpr char dos_end_of_file = '\x1a';
    if (!after_return_ && text_.find('\r') == std::string::npos && text_.find(dos_end_of_file) == std::string::npos) {
        return;
    }
    std::size_t kept = 0;
    for (const char c : text_) {
        if ((c != '\n' || !after_return_) && c != dos_end_of_file) {
            text_[kept++] = c == '\r' ? '\n' : c;
        }
        after_return_ = c == '\r';
    }
    text_.resize(kept);
}

std::string_view InputText::next() {
    text_.clear();
    for (bool at_end = false; text_.empty() && !at_end;) {
        const std::string_view piece = bytes_.next();
        at_end = piece.empty();
        undecoded_ += piece;
        whole_ ? decode_whole(at_end) : decode_narrow(at_end);
        while (!started_ && text_.starts_with(byte_order_mark)) {
            text_.erase(0, byte_order_mark.size());
        }
        started_ = true;
        unify_line_ends();
    }
    return text_;
}

bool is_known_encoding(const std::string& encoding) {
    try {
        return !encoding.empty() && encoding.find('/') == std::string::npos && open_converter(encoding.c_str());
    } catch (const std::runtime_error&) {
        return false;
    }
}

WholeText read_text(const std::string& path, u64 limit) {
    InputText input({path}, limit);
    require_memory(2.0 * static_cast<double>(input.bytes().size()), "reading " + path);
    WholeText whole;
    whole.text.reserve(input.bytes().size());
    for (std::string_view piece; !(piece = input.next()).empty();) {
        whole.text += piece;
    }
    whole.guessed_code_page = input.guessed_code_page();
    return whole;
}

std::string valid_utf8(std::string_view text) {
    std::string valid;
    while (!text.empty()) {
        const std::size_t length = character_length(text);
        valid += length > 0 ? text.substr(0, length) : replacement;
        text.remove_prefix(max<std::size_t>(length, 1));
    }
    return valid;
}

}  // namespace skybid
