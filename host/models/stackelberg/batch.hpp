#pragma once

#include <optional>

#include "host/data/neighbourhoods.hpp"
#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

class PricingBatch final : public Batch {
  public:
    PricingBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes, int capacity);

    void place(Community community);

    void start(u64 first_trial, int count) override;
    void finish() override { stream_.wait(); }
    void measure(int index, Row& row) override;
    void audit(int index, Findings& findings) override;
    Node market(int index) override;
    Node outcome(int index, int slot) override;
    std::vector<Plot> pictures(int index, int slot) override;

    /// Opened on one community, until the next call.
    Clearing& clearing_of(int index);

  private:
    Setup setup_;
    Parameters parameters_;
    Stream& stream_;
    InstructionSet instructions_;
    Sizes sizes_;
    std::vector<Community> communities_;
    Pricer pricer_;
    std::optional<Neighbourhoods> sites_;
    KMeans k_means_;
    std::optional<Priced> priced_;
    Clearing clearing_;
    ledger::Agreement agreement_;
};

}  // namespace skybid::stackelberg
