#include "host/ledger/crypto.hpp"

#include <sodium.h>

#include <algorithm>

#include "host/base/bytes.hpp"

namespace skybid::ledger {
namespace {

static_assert(crypto_sign_PUBLICKEYBYTES == 32 && crypto_sign_SECRETKEYBYTES == 64 &&
              crypto_sign_SEEDBYTES == sizeof(Digest));
static_assert(crypto_box_PUBLICKEYBYTES == 32 && crypto_box_SECRETKEYBYTES == 32);

/// Must precede libsodium's other calls; it may be called again, and from any thread.
void start_sodium() {
    if (sodium_init() < 0) {
        fail("libsodium cannot start");
    }
}

void append_canonical(std::string& out, const Node& node) {
    if (const auto* table = node.as<Node::Table>()) {
        std::vector<const Entry*> sorted;
        for (const Entry& entry : *table) {
            sorted.push_back(&entry);
        }
        std::sort(sorted.begin(), sorted.end(), [](const Entry* a, const Entry* b) { return a->key < b->key; });
        out += '{';
        for (const Entry* entry : sorted) {
            out += (entry == sorted.front() ? "" : ",") + to_json(entry->key) + ':';
            append_canonical(out, entry->value);
        }
        out += '}';
    } else if (const auto* list = node.as<Node::List>()) {
        out += '[';
        for (const Node& item : *list) {
            out += &item == list->data() ? "" : ",";
            append_canonical(out, item);
        }
        out += ']';
    } else {
        out += to_json(node);
    }
}

}  // namespace

Digest digest_of(std::string_view purpose, const Node& node) {
    std::string text = std::string(purpose) + '\n';
    append_canonical(text, node);
    return sha256(text);
}

Digest merkle_root(const Node::List& requests, const Node::List& trades) {
    std::vector<Digest> level;
    for (const Node& request : requests) {
        level.push_back(digest_of("request leaf", request));
    }
    for (const Node& trade : trades) {
        level.push_back(digest_of("trade leaf", trade));
    }
    while (level.size() > 1) {
        for (std::size_t i = 0; i < level.size(); i += 2) {
            level[i / 2] = i + 1 < level.size() ? sha256("inner\n" + pack(level[i], level[i + 1])) : level[i];
        }
        level.resize((level.size() + 1) / 2);
    }
    return level.empty() ? sha256("empty\n") : level[0];
}

Signer::Signer(u64 seed, const std::string& name) {
    start_sodium();
    crypto_sign_seed_keypair(public_.data(), secret_.data(), digest_of("key", Node::List{seed, name}).data());
    if (crypto_sign_ed25519_pk_to_curve25519(box_public_.data(), public_.data()) != 0 ||
        crypto_sign_ed25519_sk_to_curve25519(box_secret_.data(), secret_.data()) != 0) {
        fail("libsodium cannot convert the key of {}", name);
    }
}

std::string Signer::sign(const Digest& message) const {
    std::array<u8, crypto_sign_BYTES> signature{};
    crypto_sign_detached(signature.data(), nullptr, message.data(), message.size(), secret_.data());
    return to_hex(signature);
}

std::optional<std::string> Signer::open(std::string_view box) const {
    if (box.size() < crypto_box_SEALBYTES) {
        return std::nullopt;
    }
    std::string message(box.size() - crypto_box_SEALBYTES, '\0');
    const int status = crypto_box_seal_open(reinterpret_cast<u8*>(message.data()), as_bytes(box).data(), box.size(),
                                            box_public_.data(), box_secret_.data());
    return status == 0 ? std::optional(message) : std::nullopt;
}

bool is_signed(const PublicKey& key, const Digest& message, const Field& signature) {
    const std::string bytes = from_hex(signature.text()).value_or("");
    return bytes.size() == crypto_sign_BYTES &&
           crypto_sign_verify_detached(as_bytes(bytes).data(), message.data(), message.size(), key.data()) == 0;
}

std::string seal(const PublicKey& recipient, std::string_view message) {
    PublicKey box_key{};
    std::string box(message.size() + crypto_box_SEALBYTES, '\0');
    if (crypto_sign_ed25519_pk_to_curve25519(box_key.data(), recipient.data()) != 0 ||
        crypto_box_seal(reinterpret_cast<u8*>(box.data()), as_bytes(message).data(), message.size(), box_key.data()) !=
            0) {
        fail("libsodium cannot seal a box for this key");
    }
    return box;
}

PublicKey read_key(const Field& hex) {
    start_sodium();
    PublicKey key{};
    const std::string bytes = from_hex(hex.text()).value_or("");
    if (bytes.size() != key.size()) {
        hex.reject("is not a key of 64 hexadecimal digits");
    }
    unpack(bytes, key);
    return key;
}

bool meets_target(const Digest& header, u64 nonce, int zero_bits) {
    const Digest hash = sha256(pack(header, nonce));
    const u32 leading = u32{hash[0]} << 24U | u32{hash[1]} << 16U | u32{hash[2]} << 8U | hash[3];
    return std::countl_zero(leading) >= zero_bits;
}

}  // namespace skybid::ledger
