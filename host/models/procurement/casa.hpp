#pragma once

#include "host/models/procurement/community.hpp"
#include "kernels/core/buffer.hpp"
#include "kernels/procurement/offers.hpp"

namespace skybid::procurement {

/// A batch's catalogues of one slot, in tables that are enlarged whenever a crowd outgrows them.
class Casa {
  public:
    /// `markets` is the view for kernels.
    Casa(Stream& stream, const Rules& rules, const Markets& markets, int capacity);

    /// With the offers and rounds of so many fleets.
    [[nodiscard]] static double bytes_per_community(const Rules& rules, Sizes sizes, int fleets, int set_capacity = 0);

    // Each queues a kernel.
    void build_catalogues(int slot, int count);
    void make_offers(int slot, int count, const OfferLists& lists);

    /// Waits, and tells whether a catalogue has overflowed since the tables were made.
    [[nodiscard]] bool is_spoilt(int count) const;
    void enlarge(int fleets);

    [[nodiscard]] int words() const { return words_; }
    [[nodiscard]] int offers_each() const { return min(rules_.max_bids, tables_->set_capacity); }

    /// A community's whole catalogue in the last slot built, for tests.
    [[nodiscard]] std::vector<std::vector<int>> catalogue(int community) const;

  private:
    struct Tables {
        Tables(Stream& stream, int communities, int words, int sets_each);

        int set_capacity;
        Buffer<int> counts;
        Buffer<int> spoilt;
        Buffer<u64> sets;
        Buffer<float> loads;
    };

    [[nodiscard]] Catalogues catalogues() const;

    Stream& stream_;
    Rules rules_;
    Markets markets_;
    int capacity_;
    int words_;
    std::unique_ptr<Tables> tables_;
};

}  // namespace skybid::procurement
