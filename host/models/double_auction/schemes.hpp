#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/double_auction/best_matching.hpp"
#include "host/models/double_auction/sbda.hpp"
#include "host/models/double_auction/store.hpp"
#include "host/models/double_auction/tim.hpp"

namespace skybid::double_auction {

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store)
        : context(its_context), consensus(context.parameters.consensus, context.instructions), store_(store) {}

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

    const ledger::Agreement& run_consensus(ledger::ProofOfStake& protocol) const;

    const Context& context;
    ledger::ProofOfStake consensus;

  private:
    friend std::vector<SchemeEntry> declared_schemes();

    Sbda& after_first_round();
    void clear_by_user(const SchemeEntry& scheme);

    const Store& store_;
    Book truth_{};
    Book book_{};
    Book inflated_{};
    u32 consensus_seed_ = 0;
    Trades trades_;
    bool first_round_done_ = false;  ///< Three schemes share it.
    Sbda sbda_;
    Sbda bda_;
    Tim tim_;
    BestMatching matching_;
    std::vector<Uav> uavs_;
    std::vector<Server> servers_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing>;

}  // namespace skybid::double_auction
