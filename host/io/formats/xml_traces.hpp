#pragma once

#include "host/io/formats/source.hpp"

namespace skybid::formats {

/// SUMO's floating-car data, GPX or KML. Other XML is refused. `start` is the first piece of the text.
[[nodiscard]] std::optional<Format> recognise_xml(std::string_view start, InputText& input, Contents contents);

}  // namespace skybid::formats
