#include "host/base/hash.hpp"

#include <sodium.h>
#include <zlib.h>

namespace skybid {

Sha256::Sha256() : state_(std::make_shared<crypto_hash_sha256_state>()) { crypto_hash_sha256_init(state_.get()); }

void Sha256::add(std::string_view bytes) {
    crypto_hash_sha256_update(state_.get(), as_bytes(bytes).data(), bytes.size());
}

Digest Sha256::finish() {
    Digest digest{};
    crypto_hash_sha256_final(state_.get(), digest.data());
    return digest;
}

Digest sha256(std::string_view bytes) {
    Digest digest{};
    crypto_hash_sha256(digest.data(), as_bytes(bytes).data(), bytes.size());
    return digest;
}

u32 checksum(std::string_view bytes) { return static_cast<u32>(crc32_z(0, as_bytes(bytes).data(), bytes.size())); }

std::string to_hex(std::span<const u8> bytes) {
    std::string hex(2 * bytes.size() + 1, '\0');
    sodium_bin2hex(hex.data(), hex.size(), bytes.data(), bytes.size());
    hex.pop_back();
    return hex;
}

std::optional<std::string> from_hex(std::string_view hex) {
    std::string bytes(hex.size() / 2, '\0');
    auto* out = reinterpret_cast<u8*>(bytes.data());
    if (!hex.empty() && (sodium_hex2bin(out, bytes.size(), hex.data(), hex.size(), nullptr, nullptr, nullptr) != 0 ||
                         to_hex(as_bytes(bytes)) != hex)) {
        return std::nullopt;
    }
    return bytes;
}

}  // namespace skybid
