#pragma once

#include <string_view>

namespace skybid::test {

/// Gives bytes to one of the project's readers: scenario, options, market, table, checkpoint or chain. Returns whether
/// it accepted them. A refusal is fine; any other exception, a crash or a hang is a fault.
bool try_reader(std::string_view reader, std::string_view bytes);

}  // namespace skybid::test
