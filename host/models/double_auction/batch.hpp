#pragma once

#include <optional>

#include "host/models/double_auction/communities.hpp"
#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {

class AuctionBatch final : public Batch {
  public:
    AuctionBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes, int capacity);

    void place(const GivenMarket& market);

    void start(u64 first_trial, int count) override;
    void finish() override { stream_.wait(); }
    void measure(int index, Row& row) override;
    void audit(int index, Findings& findings) override;
    Node market(int index) override;
    Node outcome(int index, int slot) override;
    std::vector<Plot> pictures(int index, int slot) override;

    /// The book as the scheme in this slot sees it.
    [[nodiscard]] Book reported_book(int index, int slot) const;
    [[nodiscard]] Trades trades(int index, int slot);

    const ledger::Agreement& run_consensus(int index, ledger::ProofOfStake& protocol) const;

  private:
    [[nodiscard]] u32 consensus_seed(int index) const;

    Setup setup_;
    Parameters parameters_;
    Stream& stream_;
    Communities communities_;
    std::optional<Neighbourhoods> sites_;
    Clearing clearing_;
    ledger::ProofOfStake consensus_;
    BatchRandom random_{};
    std::optional<u32> given_seed_;
    bool has_own_bids_ = false;
};

}  // namespace skybid::double_auction
