#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "kernels/core/portable.hpp"

struct crypto_hash_sha256_state;

namespace skybid {

using Digest = std::array<u8, 32>;

class Sha256 {
  public:
    Sha256();
    void add(std::string_view bytes);
    [[nodiscard]] Digest finish();

  private:
    std::shared_ptr<crypto_hash_sha256_state> state_;
};

[[nodiscard]] Digest sha256(std::string_view bytes);

/// Detects damage, not tampering, at a fraction of a hash's cost.
[[nodiscard]] u32 checksum(std::string_view bytes);

[[nodiscard]] std::string to_hex(std::span<const u8> bytes);

/// Lower case only, so that a value has one spelling.
[[nodiscard]] std::optional<std::string> from_hex(std::string_view hex);

inline std::span<const u8> as_bytes(std::string_view text) {
    return {reinterpret_cast<const u8*>(text.data()), text.size()};
}

}  // namespace skybid
