#pragma once

#include <functional>

#include "host/engine/per_thread.hpp"
#include "host/models/procurement/fleet_store.hpp"
#include "host/models/procurement/shown.hpp"
#include "host/models/procurement/slot_auction.hpp"

namespace skybid::procurement {

/// How one copy of the UAVs behaves: under which scheme, and whether one of them scales its price in every slot.
struct FleetRule {
    const SchemeEntry* scheme;
    int liar = none;
    double factor = 1;
    bool keeps_past = false;  ///< For `Cleared::before`.
};

/// One fleet's slot, cleared but not yet flown.
struct Cleared {
    int community;
    int fleet;
    const Round& round;
    const Wins* wins;  ///< Null if the optimum was not proven.
    const Vec2* positions;
    const Account& account;                 ///< With this slot, if it is proven.
    const SchemeEntry::OwnSession* before;  ///< If it is kept: a user's scheme as it was before this slot, on one seat.
};

/// It may be called from several threads, for different communities.
using Observe = std::function<void(const Cleared&)>;

/// Fleets that the host clears round by round, under any scheme, while someone watches.
class WatchedFleets {
  public:
    /// `markets` is the host's view.
    WatchedFleets(const Context& context, Stream& offering, Stream& host, const Community& markets, int capacity,
                  std::vector<FleetRule> rules);

    /// `first` is the place of the first of these communities in the context's batch.
    void start(int first, int count);

    /// Once the slot's offers have come.
    void clear(int slot, int count, const Observe& observe);

    FleetStore store;

  private:
    struct Workspace {
        HostScratch round;
        SlotAuction auction;
        Showing<SchemeEntry, Shown> showing;
    };

    struct Seat {
        int community;
        int fleet;
    };

    /// Fleets that one user's scheme decides for in one call.
    struct Sitting {
        const SchemeEntry* scheme;
        std::vector<Seat> seats;
        std::unique_ptr<SchemeEntry::OwnSession> session{};
    };

    [[nodiscard]] Round round_of(Seat seat, int slot, Workspace& workspace) const;
    void settle(Seat seat, const Round& round, const Wins* wins, const SchemeEntry::OwnSession* before,
                const Observe& observe) const;
    void clear_built_in(int community, int slot, const Observe& observe);
    void clear_by_user(const Sitting& sitting, int slot, const Observe& observe);

    const Context& context_;
    std::vector<FleetRule> rules_;
    std::vector<Sitting> sittings_;
    PerThread<Workspace> workspaces_;
};

/// Returns once these fleets have the slot's offers, and the host can read those that it clears.
void wait_for_offers(Casa& casa, std::span<FleetStore* const> stores, int slot, int count);

/// Simulates one community on this core. `index` is its place in the context's batch.
void replay(const Context& context, const Community& community, int index, std::vector<FleetRule> fleets,
            const Observe& observe);

}  // namespace skybid::procurement
