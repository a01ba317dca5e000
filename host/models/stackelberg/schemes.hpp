#pragma once

#include <array>

#include "host/engine/skeleton.hpp"
#include "host/models/stackelberg/pairing.hpp"
#include "host/models/stackelberg/scoring.hpp"
#include "host/models/stackelberg/shown.hpp"

namespace skybid::stackelberg {

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store) : context(its_context), store_(store) {}

    void open(int index) {
        index_ = index;
        report(store_.result(index));
    }

    /// From now on every scheme sees these prices, which may follow from a lie.
    void report(const Priced& priced);

    [[nodiscard]] const Priced& priced() const { return priced_; }

    // Those of a user's scheme follow its latest decision.
    [[nodiscard]] Prices prices(const SchemeEntry& scheme) const {
        return &scheme == repricing_ ? Prices::own : scheme.rule.prices();
    }
    [[nodiscard]] const OfferTable& table(const SchemeEntry& scheme) { return quoted(prices(scheme)); }

    /// Valid until the next call. An infeasible decision of a user's scheme throws.
    [[nodiscard]] const Pairs& match(const SchemeEntry& scheme);
    [[nodiscard]] const Pairs& adopt(const SchemeEntry& scheme, const full::Decision& decision);

    /// Each is valid until the next.
    [[nodiscard]] Settlement settle(const SchemeEntry& scheme) { return settle(scheme, match(scheme)); }
    [[nodiscard]] Settlement settle(const SchemeEntry& scheme, const Pairs& pairs);

    void show() { showing.add(priced_, quoted(Prices::searched).market()); }
    void score(int slot, const full::Decision& decision, Row row);

    /// Of so many versions of the open community.
    [[nodiscard]] Seats seats(int count) const { return context.seats_in(index_, count); }

    const Context& context;
    Costs costs = context.parameters.costs();
    Pairing pairing;
    ledger::Agreement agreement;
    Showing<SchemeEntry, Shown> showing;

  private:
    /// It is quoted when it is first needed.
    struct Quoted {
        HostScratch memory;
        std::optional<OfferTable> table;
    };

    [[nodiscard]] OfferTable& quoted(Prices prices);

    const Store& store_;
    int index_ = 0;
    Priced priced_{};
    std::array<Quoted, 3> tables_;            ///< By their prices.
    const SchemeEntry* repricing_ = nullptr;  ///< Whose own prices those are.
    HostScratch settlement_memory_;
    HostScratch scorer_memory_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing, Scoring>;

}  // namespace skybid::stackelberg
