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
      context_(context),
      rules_(std::move(rules)) {}

void WatchedFleets::start(int first, int count) {
    store.start(count);
    sittings_.clear();
    for (int fleet = 0; fleet < count_of(rules_); ++fleet) {
        const SchemeEntry* scheme = rules_[fleet].scheme;
        for (int community = 0; community < count && scheme->is_users(); ++community) {
            if (sittings_.empty() || sittings_.back().scheme != scheme ||
                count_of(sittings_.back().seats) == scheme->info.batch) {
                sittings_.push_back({scheme, {}});
            }
            sittings_.back().seats.push_back({community, fleet});
        }
    }
    for (Sitting& sitting : sittings_) {
        Seats seats = context_.seats(0, 0);
        for (const Seat seat : sitting.seats) {
            seats.trials.push_back(context_.first_trial + first + seat.community);
        }
        sitting.session = sitting.scheme->open(std::move(seats));
    }
}

Round WatchedFleets::round_of(Seat seat, int slot, Workspace& workspace) const {
    const Fleets& fleets = store.view();
    const Round round =
        fleets.round(seat.community, seat.fleet, slot, workspace.round.lay_out<RoundMemory>(fleets.round_sizes()));
    if (const FleetRule& rule = rules_[seat.fleet]; rule.liar != none) {
        round.uavs[rule.liar].unit_price *= rule.factor;
    }
    return round;
}

void WatchedFleets::settle(Seat seat, const Round& round, const Wins* wins, const SchemeEntry::OwnSession* before,
                           const Observe& observe) const {
    const Fleets& fleets = store.view();
    Account& account = fleets.account(seat.community, seat.fleet);
    if (wins != nullptr) {
        account.add(round, *wins);
    }
    observe({seat.community, seat.fleet, round, wins,
             fleets.lists.positions + fleets.first_uav(seat.community, seat.fleet), account, before});
    if (wins != nullptr) {
        fleets.fly(seat.community, seat.fleet, round, *wins);
    }
}

void WatchedFleets::clear_built_in(int community, int slot, const Observe& observe) {
    for (int fleet = 0; fleet < count_of(rules_); ++fleet) {
        if (const SchemeEntry& scheme = *rules_[fleet].scheme; !scheme.is_users()) {
            check_stop(context_.stop);
            Workspace& workspace = workspaces_.own();
            const Round round = round_of({community, fleet}, slot, workspace);
            settle({community, fleet}, round, workspace.auction.clear(scheme, round, context_.stop), nullptr, observe);
        }
    }
}

void WatchedFleets::clear_by_user(const Sitting& sitting, int slot, const Observe& observe) {
    check_stop(context_.stop);
    Workspace& workspace = workspaces_.own();
    workspace.showing.clear();
    for (const Seat seat : sitting.seats) {
        workspace.showing.add(round_of(seat, slot, workspace));
    }
    const auto before = rules_[sitting.seats[0].fleet].keeps_past ? sitting.session->copies(0, 1) : nullptr;
    const auto awards = workspace.showing.decide(*sitting.session, slot);
    for (int i = 0; i < count_of(sitting.seats); ++i) {
        in_community(i, [&] {
            const Round round = round_of(sitting.seats[i], slot, workspace);
            settle(sitting.seats[i], round, &workspace.auction.accept(sitting.scheme->info, round, awards[i]),
                   before.get(), observe);
        });
    }
}

void WatchedFleets::clear(int slot, int count, const Observe& observe) {
    store.stream().share_out(count, [&](int first, int end) {
        for (int community = first; community < end; ++community) {
            clear_built_in(community, slot, observe);
        }
    });
    store.stream().share_out(count_of(sittings_), [&](int first, int end) {
        for (const Sitting& sitting : std::span(sittings_).subspan(first, end - first)) {
            in_communities([&](int seat) { return sitting.seats[max(seat, 0)].community; },
                           [&] { clear_by_user(sitting, slot, observe); });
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

void replay(const Context& context, const Community& community, int index, std::vector<FleetRule> fleets,
            const Observe& observe) {
    const std::unique_ptr<Stream> stream = open_stream({none, context.instructions}, context.stop);
    Casa casa(*stream, context.parameters.rules, community, 1);
    WatchedFleets watched(context, *stream, *stream, community, 1, std::move(fleets));
    watched.start(index, 1);
    for (int slot = 0; slot < community.slots; ++slot) {
        wait_for_offers(casa, std::array{&watched.store}, slot, 1);
        watched.clear(slot, 1, observe);
    }
}

}  // namespace skybid::procurement
