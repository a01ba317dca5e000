#pragma once

#include <functional>

#include "host/engine/per_thread.hpp"
#include "host/models/procurement/fleet_store.hpp"
#include "host/models/procurement/slot_auction.hpp"

namespace skybid::procurement {

/// How one copy of the UAVs behaves: under which scheme, and whether one of them scales its price in every slot.
struct FleetRule {
    const SchemeEntry* scheme;
    int liar = none;
    double factor = 1;
};

/// One fleet's slot, cleared but not yet flown.
struct Cleared {
    int community;
    int fleet;
    const Round& round;
    const Wins* wins;  ///< Null if the optimum was not proven.
    const Vec2* positions;
    const Account& account;  ///< With this slot, if it is proven.
};

/// It may be called from several threads, for different communities.
using Observe = std::function<void(const Cleared&)>;

/// Fleets that the host clears round by round, under any scheme, while someone watches.
class WatchedFleets {
  public:
    /// `markets` is the host's view.
    WatchedFleets(const Context& context, Stream& offering, Stream& host, const Community& markets, int capacity,
                  std::vector<FleetRule> rules);

    /// Once the slot's offers have come.
    void clear(int slot, int count, const Observe& observe);

    FleetStore store;

  private:
    struct Workspace {
        HostScratch round;
        SlotAuction auction;
    };

    void clear_fleet(int community, int fleet, int slot, Workspace& workspace, const Observe& observe) const;

    std::vector<FleetRule> rules_;
    const StopFlag* stop_;
    PerThread<Workspace> workspaces_;
};

/// Returns once these fleets have the slot's offers, and the host can read those that it clears.
void wait_for_offers(Casa& casa, std::span<FleetStore* const> stores, int slot, int count);

/// Simulates one community on this core.
void replay(const Context& context, const Community& community, std::vector<FleetRule> fleets, const Observe& observe);

}  // namespace skybid::procurement
