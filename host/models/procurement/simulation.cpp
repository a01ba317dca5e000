#include "host/models/procurement/simulation.hpp"

#include <algorithm>

namespace skybid::procurement {

Simulation::Simulation(const Context& context, Stream& stream, const Community& markets, const Markets& for_kernels,
                       int capacity, std::vector<FleetRule> fleets)
    : stream_(stream),
      parameters_(context.parameters),
      markets_(markets),
      fleets_(std::move(fleets)),
      stop_(context.stop),
      casa_(stream, parameters_, for_kernels, capacity, count_of(fleets_)),
      auction_(stop_) {}

void Simulation::prepare_round(int community, int fleet, int slot) {
    const OfferLists lists = casa_.offers(community, fleet);
    const float* bids = markets_.reported_prices(community, slot);
    const i64 first = first_uav(community, fleet);
    const FleetRule& rule = fleets_[fleet];
    round_.parameters = &parameters_;
    round_.slot = slot;
    round_.slots = markets_.slots;
    round_.words = casa_.words();
    round_.tasks = markets_.tasks(community, slot);
    round_.unit_costs = markets_.costs(community, slot);
    round_.markups = std::span(markups_).subspan(first, markets_.uavs);
    round_.uavs.clear();
    round_.lots.clear();
    for (int uav = 0; uav < markets_.uavs; ++uav) {
        const double budget_j =
            parameters_.budget_j(row(markets_.battery_wh, community, markets_.uavs)[uav], markets_.slots);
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
    markups_.assign(first_uav(count, 0), 0.0);
    left_j_.clear();
    for (int community = 0; community < count; ++community) {
        for (int fleet = 0; fleet < count_of(fleets_); ++fleet) {
            std::copy_n(row(markets_.uav_starts, community, markets_.uavs), markets_.uavs,
                        casa_.positions(community, fleet));
            for (int uav = 0; uav < markets_.uavs; ++uav) {
                left_j_.push_back(
                    parameters_.budget_j(row(markets_.battery_wh, community, markets_.uavs)[uav], markets_.slots));
            }
        }
    }
    for (int slot = 0; slot < markets_.slots && !fleets_.empty(); ++slot) {
        casa_.run(slot, count);
        for (int community = 0; community < count; ++community) {
            check_stop(stop_);
            for (int fleet = 0; fleet < count_of(fleets_); ++fleet) {
                prepare_round(community, fleet, slot);
                const Wins* wins = nullptr;
                try {
                    wins = auction_.clear(*fleets_[fleet].scheme, round_);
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

void replay(const Context& context, const Community& community, std::vector<FleetRule> fleets,
            const std::function<void(const Cleared&)>& observe) {
    const std::unique_ptr<Stream> stream = open_stream({none, context.instructions}, context.stop);
    Simulation(context, *stream, community, community, 1, std::move(fleets)).run(1, observe);
}

}  // namespace skybid::procurement
