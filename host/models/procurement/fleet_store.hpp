#pragma once

#include "host/models/procurement/casa.hpp"
#include "kernels/procurement/fleets.hpp"

namespace skybid::procurement {

/// Owns some fleets of a batch. Their offers are made on Casa's stream, and they are cleared on that or on the host.
class FleetStore {
  public:
    struct Plan {
        int fleets;
        int capacity;
        bool values_jobs;  ///< One of them runs `apricing`.
    };

    /// `markets` is the view for the stream that clears.
    FleetStore(Stream& offering, Stream& clearing, const Rules& rules, const Community& markets, Plan plan);

    [[nodiscard]] bool is_on_host() const { return &clearing_ != &offering_; }
    [[nodiscard]] Stream& stream() const { return clearing_; }

    /// For the stream that clears; valid until the next `make_offers`.
    [[nodiscard]] const Fleets& view() const { return view_; }

    void start(int count);

    /// Queues the kernel and, if the host clears, the copies of its lists.
    void make_offers(Casa& casa, int slot, int count);

    /// Must follow the host's flights.
    void send_positions(int count) const;

  private:
    struct Lists {
        Buffer<Offer> offers;
        Buffer<u64> members;
    };

    template <class T>
    [[nodiscard]] T* for_clearing(const Buffer<T>& buffer) const {
        return is_on_host() ? buffer.host() : buffer.data();
    }

    Stream& offering_;
    Stream& clearing_;
    Plan plan_;
    i64 uavs_;  ///< In all of a community's fleets.
    Buffer<Vec2> positions_;
    Buffer<OfferLists::Place> places_;
    std::unique_ptr<Lists> lists_;
    Buffer<double> left_j_;
    Buffer<double> markups_;
    Buffer<Account> accounts_;
    Buffer<double> job_values_;
    Fleets view_;
};

}  // namespace skybid::procurement
