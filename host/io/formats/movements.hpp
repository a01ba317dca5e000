#pragma once

#include "host/io/formats/source.hpp"

namespace skybid::formats {

/// The movement files of ns-2, BonnMotion and The ONE, which are in metres. `start` is the first piece of the text.
[[nodiscard]] std::optional<Format> recognise_movements(std::string_view start, const std::string& path,
                                                        const table::Keys& keys);

}  // namespace skybid::formats
