#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/readers.hpp"

/// SKYBID_READER picks the reader.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const reader = std::getenv("SKYBID_READER");
    skybid::test::try_reader(reader == nullptr ? "" : reader, {reinterpret_cast<const char*>(data), size});
    return 0;
}
