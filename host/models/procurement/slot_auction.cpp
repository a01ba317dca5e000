#include "host/models/procurement/slot_auction.hpp"

#include <optional>
#include <utility>

namespace skybid::procurement {

bool SlotAuction::clear_optimally(const Round& round, const StopFlag* stop) {
    programme_.clear();
    programme_.add(round);
    const std::optional<std::vector<int>> won = programme_.solve_exactly(stop);
    for (const int lot : won.value_or(std::vector<int>())) {
        wins_.push_back({lot, undefined, undefined});
    }
    return won.has_value();
}

void SlotAuction::clear_by_user(const SchemeEntry& scheme, const Round& round) {
    std::vector<int> lots;
    std::vector<std::vector<int>> tasks(round.lots.size());
    std::vector<Bid> bids;
    for (int i = 0; i < count_of(round.lots); ++i) {
        if (const Lot& lot = round.lots[i]; round.is_valid(lot)) {
            for_each_member(lot.members, [&](int task) { tasks[i].push_back(task); });
            lots.push_back(i);
            bids.push_back(
                {lot.uav, tasks[i], lot.offer.view.load_mbit, lot.offer.view.flight_m, lot.energy_j, round.claim(lot)});
        }
    }
    const Market market{round.slot,
                        round.slots,
                        round.rules->cloud_coins_per_mbit,
                        {round.tasks.size_mbit, static_cast<std::size_t>(round.tasks.count)},
                        round.uavs,
                        bids};
    std::vector<char> hired(round.uavs.size());
    std::vector<u64> waiting(round.words, ~u64{0});
    for (const Award& award : scheme.call(market)) {
        const auto require = [&](bool holds, const char* flaw) {
            if (!holds) {
                throw Infeasible(scheme.info, fmt::format("in slot {}, bid {} {}", round.slot, award.bid, flaw));
            }
        };
        require(award.bid >= 0 && award.bid < count_of(bids), "does not exist");
        require(std::exchange(hired[bids[award.bid].uav], 1) == 0, "is the second that its UAV wins");
        require(std::abs(award.payment) < 1e18, "is paid no finite amount");
        const Members members = round.lots[lots[award.bid]].members;
        wins_.push_back({lots[award.bid], award.payment, round.load_of(members, waiting)});
        remove_from(waiting, members);
    }
}

const Wins* SlotAuction::clear(const SchemeEntry& scheme, const Round& round, const StopFlag* stop) {
    wins_.clear();
    if (scheme.rule.is_optimum) {
        return clear_optimally(round, stop) ? &wins_ : nullptr;
    }
    if (scheme.is_users()) {
        clear_by_user(scheme, round);
        return &wins_;
    }
    const int uavs = count_of(round.uavs);
    const RoundSizes sizes{uavs, divide_up(count_of(round.lots), max(uavs, 1)), round.words};
    LaneTeam team;
    const std::span<const Win> wins = scratch_.lay_out<Auctioneer>(sizes).clear(team, scheme.rule.method, round);
    wins_.assign(wins.begin(), wins.end());
    return &wins_;
}

}  // namespace skybid::procurement
