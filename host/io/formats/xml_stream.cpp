#include "host/io/formats/xml_stream.hpp"

#include <expat.h>

#include <exception>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/json.hpp"

namespace skybid::formats {
namespace {

class XmlStream {
  public:
    XmlStream(std::string source, XmlHandler& handler)
        : source_(std::move(source)), handler_(handler), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
        if (!parser_) {
            throw std::bad_alloc();
        }
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(
            parser_.get(),
            [](void* self, const char* name, const char** attributes) {
                guarded(self, [&](XmlStream& stream) { stream.open(name, attributes); });
            },
            [](void* self, const char* /*name*/) { guarded(self, [](XmlStream& stream) { stream.close(); }); });
        XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
            guarded(self, [&](XmlStream& stream) { stream.add_text({text, static_cast<std::size_t>(size)}); });
        });
        XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto... /*declaration*/) {
            guarded(self,
                    [](XmlStream& stream) { stream.refuse("it declares an entity, which skybid does not expand"); });
        });
    }

    void feed(std::string_view piece, bool is_last) {
        // expat starts an unfinished tag again with each piece.
        constexpr std::size_t longest_tag = 4 << 20;
        if ((bytes_since_event_ += piece.size()) > longest_tag) {
            refuse("a tag or comment is longer than 4 MB");
        }
        const XML_Status status =
            XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), is_last ? 1 : 0);
        if (error_) {
            std::rethrow_exception(error_);
        }
        if (status != XML_STATUS_OK) {
            refuse(fmt::format("this is not valid XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
        }
    }

  private:
    /// expat is C, so an exception must not pass through it.
    template <class Step>
    static void guarded(void* self, Step step) {
        auto& stream = *static_cast<XmlStream*>(self);
        stream.bytes_since_event_ = 0;
        try {
            if (!stream.error_) {
                step(stream);
            }
        } catch (...) {
            stream.error_ = std::current_exception();
            XML_StopParser(stream.parser_.get(), XML_FALSE);
        }
    }

    [[nodiscard]] long line() const { return static_cast<long>(XML_GetCurrentLineNumber(parser_.get())); }
    [[noreturn]] void refuse(const std::string& why) const { reject("{}:{}: {}", source_, line(), why); }

    void open(std::string_view name, const char** attributes) {
        if (std::ssize(path_) == max_nesting) {
            refuse(fmt::format("elements are nested more than {} deep", max_nesting));
        }
        XmlElement& element = path_.emplace_back(XmlElement{std::string(name.substr(name.find(':') + 1))});
        element.line = line();
        for (; *attributes != nullptr; attributes += 2) {
            element.attributes.emplace_back(attributes[0], attributes[1]);
        }
        handler_.open(path_);
    }

    void close() {
        handler_.close(path_);
        path_.pop_back();
        if (!path_.empty()) {
            path_.back().text.clear();
        }
    }

    void add_text(std::string_view text) {
        constexpr std::size_t longest_text = 64 << 20;
        if (path_.back().text.size() + text.size() > longest_text) {
            refuse("an element's text is longer than 64 MB");
        }
        path_.back().text += text;
    }

    std::string source_;
    XmlHandler& handler_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
    std::vector<XmlElement> path_;
    std::size_t bytes_since_event_ = 0;
    std::exception_ptr error_;
};

}  // namespace

std::string XmlElement::attribute(std::string_view key) const {
    for (const auto& [own, value] : attributes) {
        if (own == key) {
            return std::string(trim(value));
        }
    }
    return "";
}

void read_xml(InputText& input, RowSink& sink, XmlHandler& handler) {
    XmlStream stream(input.bytes().path(), handler);
    bool has_begun = false;
    const auto take = [&](std::string_view piece) {
        if (!std::exchange(has_begun, true)) {
            piece.remove_prefix(min(piece.find('<'), piece.size()));  // expat allows no blank before the declaration.
        }
        stream.feed(piece, false);
    };
    if (for_each_piece(input, sink, take)) {
        stream.feed("", true);
    }
}

}  // namespace skybid::formats
