#pragma once

#include <memory>
#include <string>

#include "host/base/hash.hpp"

namespace skybid {

inline constexpr u64 max_scenario_bytes = 16 << 20;
inline constexpr u64 max_data_bytes = 1 << 30;

/// A file, a pipe, standard input ("-") or a shipped file; or bytes in memory, which `path` only names.
struct InputName {
    std::string path;
    const std::string* held = nullptr;
};

/// The bytes of one, unpacked if they are gzip.
class InputBytes {
  public:
    /// A file that holds or unpacks to more than `limit` bytes is refused here, before anything is parsed.
    InputBytes(InputName name, u64 limit);
    ~InputBytes();
    InputBytes(const InputBytes&) = delete;
    InputBytes& operator=(const InputBytes&) = delete;

    /// The next piece; empty at the end.
    [[nodiscard]] std::string_view next();
    void rewind();

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] u64 size() const { return size_; }
    [[nodiscard]] u64 position() const { return position_; }

    /// Of the file as stored. Rewinds.
    [[nodiscard]] Digest hash();

  private:
    class Stored;
    class Inflater;

    std::string path_;
    std::unique_ptr<Stored> stored_;
    std::unique_ptr<Inflater> inflater_;
    u64 size_ = 0;
    u64 position_ = 0;
};

/// The whole of a file, unchanged but for gzip.
[[nodiscard]] std::string read_bytes(const std::string& path, u64 limit);

}  // namespace skybid
