#include "host/models/procurement/simulation.hpp"

#include <algorithm>
#include <array>

namespace skybid::procurement {
namespace {

bool values_jobs(const FleetRule& fleet) { return fleet.scheme->rule.method == Method::apricing; }

}  // namespace

WatchedFleets::WatchedFleets(const Context& context, Stream& offering, Stream& host, const Community& markets,
                             int capacity, std::vector<FleetRule> rules)
    : store(offering, host, context.parameters.rules, markets,
            {count_of(rules), capacity, std::any_of(rules.begin(), rules.end(), values_jobs)}),
      rules_(std::move(rules)),
      stop_(context.stop) {}

void WatchedFleets::clear_fleet(int community, int fleet, int slot, Workspace& workspace,
                                const Observe& observe) const {
    const Fleets& fleets = store.view();
    const FleetRule& rule = rules_[fleet];
    const Round round =
        fleets.round(community, fleet, slot, workspace.round.lay_out<RoundMemory>(fleets.round_sizes()));
    if (rule.liar != none) {
        round.uavs[rule.liar].unit_price *= rule.factor;
    }
    const Wins* wins = workspace.auction.clear(*rule.scheme, round, stop_);
    Account& account = fleets.account(community, fleet);
    if (wins != nullptr) {
        account.add(round, *wins);
    }
    observe({community, fleet, round, wins, fleets.lists.positions + fleets.first_uav(community, fleet), account});
    if (wins != nullptr) {
        fleets.fly(community, fleet, round, *wins);
    }
}

void WatchedFleets::clear(int slot, int count, const Observe& observe) {
    store.stream().share_out(count, [&](int first, int end) {
        Workspace& workspace = workspaces_.own();
        for (int community = first; community < end; ++community) {
            check_stop(stop_);
            for (int fleet = 0; fleet < count_of(rules_); ++fleet) {
                in_community(community, [&] { clear_fleet(community, fleet, slot, workspace, observe); });
            }
        }
    });
    store.send_positions(count);
}

void wait_for_offers(Casa& casa, std::span<FleetStore* const> stores, int slot, int count) {
    while (true) {
        casa.build_catalogues(slot, count);
        int fleets = 0;
        for (FleetStore* store : stores) {
            store->make_offers(casa, slot, count);
            fleets += store->view().lists.fleets;
        }
        if (!casa.is_spoilt(count)) {
            return;
        }
        casa.enlarge(fleets);
    }
}

void replay(const Context& context, const Community& community, std::vector<FleetRule> fleets, const Observe& observe) {
    const std::unique_ptr<Stream> stream = open_stream({none, context.instructions}, context.stop);
    Casa casa(*stream, context.parameters.rules, community, 1);
    WatchedFleets watched(context, *stream, *stream, community, 1, std::move(fleets));
    watched.store.start(1);
    for (int slot = 0; slot < community.slots; ++slot) {
        wait_for_offers(casa, std::array{&watched.store}, slot, 1);
        watched.clear(slot, 1, observe);
    }
}

}  // namespace skybid::procurement
