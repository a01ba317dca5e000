#pragma once

#include "host/io/formats/source.hpp"

namespace skybid::formats {

/// An element, without its namespace's prefix.
struct XmlElement {
    std::string name;
    std::vector<std::pair<std::string, std::string>> attributes;
    std::string text;  ///< Known once it closes.
    long line = 0;

    /// Empty if there is none.
    [[nodiscard]] std::string attribute(std::string_view key) const;
};

/// Each call gets the open elements, with the root first and the one in question last.
class XmlHandler {
  public:
    virtual ~XmlHandler() = default;

    virtual void open(std::span<const XmlElement> path) = 0;
    virtual void close(std::span<const XmlElement> path) = 0;
};

/// Reads XML as a stream, until the sink is full. Entities are refused, and nothing outside the file is opened.
void read_xml(InputText& input, RowSink& sink, XmlHandler& handler);

}  // namespace skybid::formats
