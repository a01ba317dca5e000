#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/double_auction/scoring.hpp"
#include "host/models/double_auction/shown.hpp"
#include "kernels/core/host_scratch.hpp"

namespace skybid::double_auction {

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store);

    void open(int index);

    /// From now on every scheme sees this book, in which someone lies.
    void report(const Book& lied);

    [[nodiscard]] const Book& truth() const { return truth_; }
    [[nodiscard]] const Book& book_of(const SchemeEntry& scheme) const {
        return scheme.rule.inflates ? inflated_ : book_;
    }

    /// In no particular order; valid until the next call. A user's scheme is not checked here.
    [[nodiscard]] const Trades& clear(const SchemeEntry& scheme);

    /// Likewise, but an infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Trades& clear_checked(const SchemeEntry& scheme);

    /// By type, then seller.
    [[nodiscard]] Trades listed_trades(const SchemeEntry& scheme);

    /// What makes trades infeasible, or nothing.
    [[nodiscard]] std::string flaw(const SchemeEntry& scheme, const Trades& trades) const;

    void show() { showing.add(book_); }
    void score(int slot, const Trades& trades, Row row) const;

    /// Of so many versions of the open community.
    [[nodiscard]] Seats seats(int count) const { return context.seats_in(index_, count); }

    const ledger::Agreement& run_consensus(ledger::ProofOfStake& protocol) const;

    const Context& context;
    ledger::ProofOfStake consensus;
    Showing<SchemeEntry, Shown> showing;

  private:
    Community all_;
    int index_ = 0;
    Book truth_{};
    Book book_{};
    Book inflated_{};
    Trades trades_;
    HostScratch scratch_;
    Auctioneer auctioneer_;
    mutable std::vector<u32> open_types_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing, Scoring>;

}  // namespace skybid::double_auction
