#pragma once

#include <functional>

#include "host/models/procurement/casa.hpp"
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
};

/// Takes a batch through all its slots in lock-step: kernels make the offers, and the host clears them and flies the
/// winners.
class Simulation {
  public:
    /// `markets` and `for_kernels` are the two views of one batch.
    Simulation(const Context& context, Stream& stream, const Community& markets, const Markets& for_kernels,
               int capacity, std::vector<FleetRule> fleets);

    void run(int count, const std::function<void(const Cleared&)>& observe);

  private:
    void prepare_round(int community, int fleet, int slot);
    void fly(int community, int fleet, const Wins& wins);
    [[nodiscard]] i64 first_uav(int community, int fleet) const {
        return (i64{community} * count_of(fleets_) + fleet) * markets_.uavs;
    }

    Stream& stream_;
    const Parameters& parameters_;
    Community markets_;
    std::vector<FleetRule> fleets_;
    const StopFlag* stop_;
    Casa casa_;
    SlotAuction auction_;
    std::vector<double> left_j_;
    std::vector<double> markups_;
    Round round_;
};

/// Simulates one community on this core.
void replay(const Context& context, const Community& community, std::vector<FleetRule> fleets,
            const std::function<void(const Cleared&)>& observe);

}  // namespace skybid::procurement
