#pragma once

#include "host/ledger/exchange.hpp"
#include "kernels/core/stream.hpp"

namespace skybid::ledger {

/// Plays every part of a chain in one process: authority, players, auctioneer and voters.
class Recorder {
  public:
    /// `setup` has one scheme.
    Recorder(const Model& model, const Setup& setup, Device device);

    [[nodiscard]] std::string first_line() const { return to_json(first_line_.root) + "\n"; }

    /// Trades trial `round`, and gives its block's line; none if the nodes store no true block. Rounds must rise.
    [[nodiscard]] std::string record(u64 round);

    [[nodiscard]] u64 blocks() const { return blocks_; }
    [[nodiscard]] std::string head() const { return to_hex(head_); }

    /// What did not make it onto the chain.
    [[nodiscard]] Names notes() const;

    // The steps of `record`, which tests of the threats take one by one.
    [[nodiscard]] const Charter& charter() const { return charter_; }
    [[nodiscard]] const Keyring& keys() const { return keys_; }
    [[nodiscard]] Round prepare(u64 round);
    [[nodiscard]] Node sign_request(const Submission& submission, i64 round) const;

    /// The auctioneer opens a sealed request and admits it.
    void receive(Exchange& exchange, std::string_view box) const;
    [[nodiscard]] Node build_block(i64 round, const Node::List& requests, const Node::List& trades,
                                   const Agreement& agreement) const;

  private:
    Keyring keys_;
    Document first_line_;
    Charter charter_;
    std::unique_ptr<Stream> stream_;
    std::unique_ptr<Batch> batch_;
    std::vector<i64> balances_;
    Digest head_;
    u64 blocks_ = 0;
    u64 undecided_ = 0;
    u64 forged_ = 0;
    u64 refused_ = 0;
    std::string first_refusal_;
};

}  // namespace skybid::ledger
