#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store) : context(its_context), store_(store) {}

    void open(int index) { report(store_.result(index)); }

    /// From now on every scheme sees these prices, which may follow from a lie.
    void report(const Priced& priced);

    [[nodiscard]] const Priced& priced() const { return *priced_; }  // NOLINT(*-optional-access): it has been opened
    [[nodiscard]] const OfferTable& table(const SchemeEntry& scheme);

    /// Each is valid until the next.
    [[nodiscard]] const Settlement& settle(const SchemeEntry& scheme);
    [[nodiscard]] const Settlement& settle(const SchemeEntry& scheme, const Pairs& matching);

    const Context& context;
    Pairing pairing;
    ledger::Agreement agreement;

  private:
    const Store& store_;
    std::optional<Priced> priced_;
    OfferTable searched_;
    OfferTable fixed_;
    bool fixed_quoted_ = false;
    Settlement settlement_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing>;

}  // namespace skybid::stackelberg
