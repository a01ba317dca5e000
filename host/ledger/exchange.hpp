#pragma once

#include "host/ledger/charter.hpp"

namespace skybid::ledger {

/// One round's business, as the auctioneer does it and every verifier does again.
class Exchange {
  public:
    /// `balances` are the players' and then the auctioneer's.
    Exchange(const Charter& charter, std::vector<i64> balances, i64 round)
        : charter_(charter), balances_(std::move(balances)), round_(round) {}

    /// Takes a signed request and escrows what it may cost. One that is altered, replayed, stale, uncertified or not
    /// covered by its wallet throws an `InputError`, and changes nothing. Requests come in the order of the players.
    void admit(const Field& request);

    [[nodiscard]] const Node::List& requests() const { return requests_; }
    [[nodiscard]] Electorate electorate() const { return charter_.contract->electorate(submissions_); }

    /// Runs the contract, pays its trades out of escrow, returns the rest, and gives the trades as a block lists them.
    [[nodiscard]] Node::List settle();

    /// After `settle`, with the block's reward if it has one.
    [[nodiscard]] std::vector<i64> closing_balances(int proposer) const;

  private:
    const Charter& charter_;
    std::vector<i64> balances_;
    std::vector<i64> escrow_ = std::vector<i64>(balances_.size());
    i64 round_;
    Node::List requests_;
    std::vector<Submission> submissions_;
};

/// What votes and a proof of work are about: a block but for its records, which the root stands for, and its
/// signatures.
[[nodiscard]] Digest header_digest(const Node& block);

}  // namespace skybid::ledger
