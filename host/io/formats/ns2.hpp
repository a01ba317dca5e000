#pragma once

#include "host/io/formats/source.hpp"

namespace skybid::formats {

/// Follows the nodes of an ns-2 movement script, and gives rows of id, time, x and y wherever one starts, turns or
/// stops.
void read_ns2(InputText& input, RowSink& sink);

}  // namespace skybid::formats
