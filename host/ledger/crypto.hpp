#pragma once

#include <array>
#include <optional>

#include "host/base/field.hpp"
#include "host/base/hash.hpp"

/// libsodium's primitives, over the canonical form of documents.
namespace skybid::ledger {

using PublicKey = std::array<u8, 32>;

/// The SHA-256 of `purpose`, a line feed, and the node as one line of JSON with sorted keys. The purpose keeps a hash
/// or signature made for one use from passing for another.
[[nodiscard]] Digest digest_of(std::string_view purpose, const Node& node);

/// Leaves and inner nodes are hashed apart, and an odd one out moves up unchanged, so no two lists share a root.
[[nodiscard]] Digest merkle_root(const Node::List& requests, const Node::List& trades);

/// An Ed25519 key pair.
class Signer {
  public:
    /// The keys follow from the seed and the name alone.
    Signer(u64 seed, const std::string& name);

    [[nodiscard]] const PublicKey& public_key() const { return public_; }

    /// In hexadecimal. Ed25519 is deterministic, so a chain can be recorded again to the byte.
    [[nodiscard]] std::string sign(const Digest& message) const;

    /// Empty if the box was altered, or sealed for someone else.
    [[nodiscard]] std::optional<std::string> open(std::string_view box) const;

  private:
    PublicKey public_{};
    std::array<u8, 64> secret_{};
    PublicKey box_public_{};
    std::array<u8, 32> box_secret_{};
};

[[nodiscard]] bool is_signed(const PublicKey& key, const Digest& message, const Field& signature);

/// A sealed box that only the key's owner can open. It does not tell who sent it; the signature inside does.
[[nodiscard]] std::string seal(const PublicKey& recipient, std::string_view message);

[[nodiscard]] PublicKey read_key(const Field& hex);

/// Whether the SHA-256 of the digest and the nonce starts with this many zero bits.
[[nodiscard]] bool meets_target(const Digest& header, u64 nonce, int zero_bits);

}  // namespace skybid::ledger
