#include "host/models/procurement/simulation.hpp"

#include <algorithm>

namespace skybid::procurement {

Simulation::Simulation(Stream& stream, const Parameters& parameters, const MarketStore& markets, int capacity,
                       std::vector<FleetRule> fleets, const UserSchemes& user_schemes, const StopFlag* stop)
    : stream_(stream),
      parameters_(parameters),
      markets_(markets),
      fleets_(std::move(fleets)),
      stop_(stop),
      casa_(stream, parameters, markets, capacity, count_of(fleets_)),
      auctioneer_(user_schemes, stop) {}

void Simulation::prepare_round(int community, int fleet, int slot) {
    const Markets markets = markets_.for_host();
    const OfferLists lists = casa_.offers(community, fleet);
    const float* bids = markets_.unit_bids(community, slot);
    const i64 first = first_uav(community, fleet);
    const FleetRule& rule = fleets_[fleet];
    round_.parameters = &parameters_;
    round_.slot = slot;
    round_.slots = markets.slots;
    round_.words = casa_.words();
    round_.tasks = markets.tasks(community, slot);
    round_.unit_costs = markets.costs(community, slot);
    round_.markups = std::span(markups_).subspan(first, markets.uavs);
    round_.uavs.clear();
    round_.lots.clear();
    for (int uav = 0; uav < markets.uavs; ++uav) {
        const double budget_j =
            parameters_.budget_j(row(markets.battery_wh, community, markets.uavs)[uav], markets.slots);
        round_.uavs.push_back({(uav == rule.liar ? rule.factor : 1) * bids[uav], budget_j, left_j_[first + uav]});
        for (i64 i = i64{uav} * lists.capacity; i < i64{uav} * lists.capacity + lists.counts[uav]; ++i) {
            round_.lots.push_back({uav, lists.offers[i], Members(row(lists.members, i, round_.words), round_.words),
                                   parameters_.energy_j(lists.offers[i].view)});
        }
    }
}

void Simulation::fly(int community, int fleet, const Wins& wins) {
    for (const Win& win : wins) {
        const Lot& lot = round_.lots[win.lot];
        const i64 index = first_uav(community, fleet) + lot.uav;
        const double budget_j = round_.uavs[lot.uav].budget_j;
        const double spent = lot.energy_j / (parameters_.alpha * budget_j);
        markups_[index] = markups_[index] * (1 + spent) + round_.claim(lot) * spent / budget_j;
        left_j_[index] -= lot.energy_j;
        casa_.positions(community, fleet)[lot.uav] = lot.offer.service_point;
    }
}

void Simulation::run(int count, const std::function<void(const Cleared&)>& observe) {
    stream_.wait();
    const Markets markets = markets_.for_host();
    markups_.assign(first_uav(count, 0), 0.0);
    left_j_.clear();
    for (int community = 0; community < count; ++community) {
        for (int fleet = 0; fleet < count_of(fleets_); ++fleet) {
            std::copy_n(row(markets.uav_starts, community, markets.uavs), markets.uavs,
                        casa_.positions(community, fleet));
            for (int uav = 0; uav < markets.uavs; ++uav) {
                left_j_.push_back(
                    parameters_.budget_j(row(markets.battery_wh, community, markets.uavs)[uav], markets.slots));
            }
        }
    }
    for (int slot = 0; slot < markets.slots && !fleets_.empty(); ++slot) {
        casa_.run(slot, count);
        for (int community = 0; community < count; ++community) {
            check_stop(stop_);
            for (int fleet = 0; fleet < count_of(fleets_); ++fleet) {
                prepare_round(community, fleet, slot);
                const Wins* wins = nullptr;
                try {
                    wins = auctioneer_.clear(fleets_[fleet].scheme, round_);
                } catch (SchemeError& error) {
                    error.index_in_batch = community;
                    throw;
                }
                observe({community, fleet, round_, wins, casa_.positions(community, fleet)});
                if (wins != nullptr) {
                    fly(community, fleet, *wins);
                }
            }
        }
    }
}

void Replayer::operator()(const Community& community, std::vector<FleetRule> fleets,
                          const std::function<void(const Cleared&)>& observe) const {
    const std::unique_ptr<Stream> stream = open_stream({none, instructions}, stop);
    MarketStore markets(*stream, community.sizes(), 1, false);
    markets.place(community);
    Simulation(*stream, parameters, markets, 1, std::move(fleets), user_schemes, stop).run(1, observe);
}

}  // namespace skybid::procurement
