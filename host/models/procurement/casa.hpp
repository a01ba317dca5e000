#pragma once

#include "host/models/procurement/community.hpp"
#include "kernels/core/buffer.hpp"
#include "kernels/procurement/offers.hpp"

namespace skybid::procurement {

/// Runs one slot's catalogue and offers for a batch, and enlarges their buffers whenever a crowd outgrows them.
class Casa {
  public:
    /// `markets` is the view for kernels, and `fleets` the number of copies of the UAVs in each community.
    Casa(Stream& stream, const Parameters& parameters, const Markets& markets, int capacity, int fleets);

    [[nodiscard]] static double bytes_per_community(const Parameters& parameters, Sizes sizes, int fleets,
                                                    int set_capacity = 0);

    /// A fleet's positions, to be set before `run`.
    [[nodiscard]] Vec2* positions(int community, int fleet) const {
        return row(positions_.host(community), fleet, sizes_.uavs);
    }

    /// Returns once the host can read the offers.
    void run(int slot, int count);

    /// Of one fleet, in the host's memory.
    [[nodiscard]] OfferLists offers(int community, int fleet) const;
    [[nodiscard]] int words() const { return words_; }

    /// A community's whole catalogue in the last slot run, for tests.
    [[nodiscard]] std::vector<std::vector<int>> catalogue(int community) const;

  private:
    struct Tables {
        Tables(Stream& stream, int communities, int uavs, int words, int sets, int offers_each);

        int set_capacity;
        int offer_capacity;
        Buffer<u64> sets;
        Buffer<float> loads;
        Buffer<Offer> offers;
        Buffer<u64> members;
    };

    void allocate(int set_capacity);

    template <int Words>
    void launch_kernels(int slot, int count);

    Stream& stream_;
    const Parameters& parameters_;
    Markets markets_;
    Sizes sizes_;
    int capacity_;
    int fleets_;
    int words_;
    Buffer<Vec2> positions_;
    Buffer<int> set_counts_;
    Buffer<int> offer_counts_;
    std::unique_ptr<Tables> tables_;
};

}  // namespace skybid::procurement
