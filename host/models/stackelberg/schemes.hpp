#pragma once

#include <array>

#include "host/engine/skeleton.hpp"
#include "host/models/stackelberg/pairing.hpp"
#include "host/models/stackelberg/scoring.hpp"

namespace skybid::stackelberg {

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store) : context(its_context), store_(store) {}

    void open(int index) { report(store_.result(index)); }

    /// From now on every scheme sees these prices, which may follow from a lie.
    void report(const Priced& priced);

    [[nodiscard]] const Priced& priced() const { return priced_; }
    [[nodiscard]] const OfferTable& table(const SchemeEntry& scheme);

    /// Each is valid until the next, unless it is given memory of its own.
    [[nodiscard]] Settlement settle(const SchemeEntry& scheme) { return settle(scheme, settlement_memory_); }
    [[nodiscard]] Settlement settle(const SchemeEntry& scheme, HostScratch& memory);
    [[nodiscard]] Settlement settle(const SchemeEntry& scheme, const Pairs& pairs) {
        return settle(scheme, pairs, settlement_memory_);
    }

    /// Settles a scheme, and fills its part of a row.
    void score(int slot, Row row);

    const Context& context;
    Costs costs = context.parameters.costs();
    Pairing pairing;
    ledger::Agreement agreement;

  private:
    /// It is quoted when it is first needed.
    struct Quoted {
        HostScratch memory;
        std::optional<OfferTable> table;
    };

    [[nodiscard]] Settlement settle(const SchemeEntry& scheme, const Pairs& pairs, HostScratch& memory);

    const Store& store_;
    Priced priced_{};
    std::array<Quoted, 2> tables_;  ///< By their prices.
    HostScratch settlement_memory_;
    HostScratch scorer_memory_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing, Scoring>;

}  // namespace skybid::stackelberg
