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

void SlotAuction::clear_without_xor(const Round& round) {
    waiting_.assign(round.words, ~u64{0});
    std::vector<double> spent_j(round.uavs.size());
    while (true) {
        Least best{none, infinity};
        for (int i = 0; i < count_of(round.lots); ++i) {
            const Lot& lot = round.lots[i];
            const bool is_live = round.is_valid(lot) && overlap(lot.members, waiting_) &&
                                 spent_j[lot.uav] + lot.energy_j <= round.uavs[lot.uav].left_j;
            if (const double score = round.claim(lot) / count_common(lot.members, lot.members);
                is_live && score < best.value) {
                best = {i, score};
            }
        }
        if (best.place == none) {
            return;
        }
        const Lot& lot = round.lots[best.place];
        if (const double load = round.load_of(lot.members, waiting_);
            round.claim(lot) <= round.rules->cloud_coins_per_mbit * load) {
            wins_.push_back({best.place, undefined, load});
            spent_j[lot.uav] += lot.energy_j;
        }
        remove_from(waiting_, lot.members);
    }
}

const Wins& SlotAuction::accept(const SchemeInfo& scheme, const Round& round, std::span<const Award> awards) {
    valid_lots_.clear();
    for (int i = 0; i < count_of(round.lots); ++i) {
        if (round.is_valid(round.lots[i])) {
            valid_lots_.push_back(i);
        }
    }
    hired_.assign(round.uavs.size(), 0);
    waiting_.assign(round.words, ~u64{0});
    wins_.clear();
    for (const Award& award : awards) {
        const auto require = [&](bool holds, const char* flaw) {
            if (!holds) {
                throw Infeasible(scheme, fmt::format("in slot {}, bid {} {}", round.slot, award.bid, flaw));
            }
        };
        require(award.bid >= 0 && award.bid < count_of(valid_lots_), "does not exist");
        const Lot& lot = round.lots[valid_lots_[award.bid]];
        require(std::exchange(hired_[lot.uav], 1) == 0, "is the second that its UAV wins");
        require(std::abs(award.payment) < 1e18, "is paid no finite amount");
        wins_.push_back({valid_lots_[award.bid], award.payment, round.load_of(lot.members, waiting_)});
        remove_from(waiting_, lot.members);
    }
    return wins_;
}

const Wins* SlotAuction::clear(const SchemeEntry& scheme, const Round& round, const StopFlag* stop) {
    SKYBID_EXPECT(!scheme.is_users());
    wins_.clear();
    if (scheme.rule.is_optimum) {
        return clear_optimally(round, stop) ? &wins_ : nullptr;
    }
    if (scheme.rule.hires_repeatedly) {
        clear_without_xor(round);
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
