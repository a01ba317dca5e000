#pragma once

#include <functional>
#include <optional>

#include "host/engine/model.hpp"
#include "host/ledger/voting.hpp"

namespace skybid::ledger {

/// Wallets hold whole units.
inline constexpr double units_per_coin = 1e6;

/// The nearest number of units. Refuses what no wallet could hold.
[[nodiscard]] i64 to_units(double coins);

/// What one player brings to a round.
struct Submission {
    int player = 0;
    Node resources;  ///< What the authority certifies for this round.
    Node order;      ///< Its bids, ask, purchases or prices.
};

struct Trade {
    int buyer = 0;
    int seller = 0;
    i64 paid = 0;
    i64 received = 0;  ///< The auctioneer keeps the rest.
    Node goods;
};

/// Who decides on a round's block.
struct Electorate {
    std::vector<int> nodes;  ///< Players; delegates come in the order in which they propose.
    int approvals_needed = 0;
};

struct Round {
    std::vector<Submission> submissions;
    std::function<Agreement(const Electorate&)> agree;  ///< With players as nodes.
};

/// A model's part in the chain. All but `prepare` work from signed values alone, so that a verifier can repeat them.
class Contract {
  public:
    virtual ~Contract() = default;

    [[nodiscard]] virtual Names players() const = 0;

    /// In units, for a chain that is mined; none for one that is voted on.
    [[nodiscard]] virtual std::optional<i64> mining_reward() const = 0;

    /// What the players of the first market in one of the model's own batches would send.
    [[nodiscard]] virtual Round prepare(Batch& batch) const = 0;

    /// Refuses an order that is malformed or goes beyond the resources. Returns the most that it can come to cost.
    [[nodiscard]] virtual i64 admit(int player, const Field& resources, const Field& order) const = 0;

    // These take admitted submissions, by rising player.
    [[nodiscard]] virtual std::vector<Trade> clear(std::span<const Submission> submissions) const = 0;
    [[nodiscard]] virtual Electorate electorate(std::span<const Submission> submissions) const = 0;
};

/// "uav 0", "uav 1", ..., "server 0", ...
[[nodiscard]] Names name_players(const char* first_kind, int first_count, const char* second_kind, int second_count);

}  // namespace skybid::ledger
