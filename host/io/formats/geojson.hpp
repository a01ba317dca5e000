#pragma once

#include "host/io/formats/source.hpp"

namespace skybid::formats {

/// Other JSON is refused. `start` is the first piece of the text.
[[nodiscard]] std::optional<Format> recognise_geojson(std::string_view start, InputText& input, Contents contents);

}  // namespace skybid::formats
