#pragma once

#include <unordered_map>

#include "host/ledger/contract.hpp"
#include "host/ledger/crypto.hpp"

namespace skybid::ledger {

/// Time is counted from the chain's start, so that it can be recorded again; a round lasts this long.
inline constexpr i64 round_s = 60;

/// The keys of everyone on a chain. Only a recorder has them, and they follow from the seed.
struct Keyring {
    Keyring(u64 seed, const Names& player_names);

    Signer authority;
    Signer auctioneer;
    std::vector<Signer> players;
};

/// A chain's first line, checked: its rules and its members.
class Charter {
  public:
    /// The line that a recorder writes.
    [[nodiscard]] static Node draft(const Model& model, const Setup& setup, const Keyring& keys);

    /// `model` is the one that the line names.
    Charter(const Model& model, const Field& first_line);

    /// Checks the authority's signature, before anything else in the line is believed.
    static void check_signature(const Field& first_line);

    // What the authority, a player and the auctioneer sign. Each includes `id`, so no signature serves on another
    // chain.
    [[nodiscard]] Digest certificate_digest(int player, i64 round, const Node& resources) const;
    [[nodiscard]] Digest request_digest(const Node& request) const;
    [[nodiscard]] Digest response_digest(i64 round, const Digest& root) const;

    /// Looks up a player by name.
    [[nodiscard]] int player(const Field& name) const;

    Digest id;
    std::shared_ptr<Contract> contract;
    Names players;
    PublicKey authority;
    PublicKey auctioneer;
    std::vector<PublicKey> keys;
    std::vector<i64> opening_balances;  ///< The players', then the auctioneer's.
    int zero_bits;                      ///< Of a proof of work.

  private:
    std::unordered_map<std::string, int> by_name_;
};

/// The node without one of its entries: what that entry signs.
[[nodiscard]] Node without(Node node, std::string_view key);

}  // namespace skybid::ledger
