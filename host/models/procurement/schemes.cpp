#include "host/models/procurement/schemes.hpp"

#include <optional>
#include <utility>

namespace skybid::procurement {

const std::vector<Declared<Auctioneer::Rule>>& Auctioneer::rules() {
    using Markup = GreedyAuction::Markup;
    static const std::vector<Declared<Rule>> all{
        {{"ptero", Origin::paper, "The least price for each fresh task wins, marked up by the energy spent so far"},
         [](Auctioneer& a, const Round& round) { a.greedy_.clear_by_price(round, Markup::battery, a.wins_); }},
        {{"greedy", Origin::baseline, "The same with no markup"},
         [](Auctioneer& a, const Round& round) { a.greedy_.clear_by_price(round, Markup::nothing, a.wins_); }},
        {{"apricing", Origin::baseline, "The same, marked up by what the energy could earn later"},
         [](Auctioneer& a, const Round& round) { a.greedy_.clear_by_price(round, Markup::opportunity, a.wins_); }},
        {{"odsh", Origin::baseline, "The shortest flight wins, whatever its price"},
         [](Auctioneer& a, const Round& round) { a.greedy_.clear_odsh(round, a.wins_); }},
        {{"trac", Origin::baseline, "The least price for each member wins, fresh or not"},
         [](Auctioneer& a, const Round& round) { a.greedy_.clear_trac(round, a.wins_); }},
        {{"truthful", Origin::ours, "UAVs take turns by rising price, and are paid by Myerson's rule"},
         [](Auctioneer& a, const Round& round) { a.truthful_.clear(round, a.wins_); }},
        {{"optimal", Origin::benchmark, "With one slot the exact optimum; with more, a lower bound for ptero"},
         [](Auctioneer& a, const Round& round) { a.clear_optimally(round); }},
    };
    return all;
}

std::vector<SchemeInfo> Auctioneer::describe(const UserSchemes& user_schemes) {
    return scheme_infos(rules(), user_schemes);
}

int Auctioneer::ptero() { return 0; }
int Auctioneer::optimal() { return count_of(rules()) - 1; }

bool Auctioneer::pays(int scheme) {
    return scheme > optimal() || find_name({"odsh", "trac", "optimal"}, rules()[scheme].info.name) == none;
}

void Auctioneer::clear_optimally(const Round& round) {
    programme_.clear();
    programme_.add(round);
    const std::optional<std::vector<int>> won = programme_.solve_exactly(stop_);
    proven_ = won.has_value();
    for (const int lot : won.value_or(std::vector<int>())) {
        wins_.push_back({lot, undefined, undefined});
    }
}

void Auctioneer::clear_by_user(const Declared<Scheme>& scheme, const Round& round) {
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
                        round.parameters->cloud_coins_per_mbit,
                        {round.tasks.size_mbit, static_cast<std::size_t>(round.tasks.count)},
                        round.uavs,
                        bids};
    std::vector<char> hired(round.uavs.size());
    std::vector<u64> waiting(round.words, ~u64{0});
    for (const Award& award : call_user_scheme(scheme, market)) {
        const char* problem = award.bid < 0 || award.bid >= count_of(bids)        ? "does not exist"
                              : std::exchange(hired[bids[award.bid].uav], 1) != 0 ? "is the second that its UAV wins"
                              : !(std::abs(award.payment) < 1e18)                 ? "is paid no finite amount"
                                                                                  : nullptr;
        require_feasible(scheme.info, problem == nullptr
                                          ? ""
                                          : fmt::format("in slot {}, bid {} {}", round.slot, award.bid, problem));
        const Members members = round.lots[lots[award.bid]].members;
        wins_.push_back({lots[award.bid], award.payment, round.load_of(members, waiting)});
        remove_from(waiting, members);
    }
}

const Wins* Auctioneer::clear(int scheme, const Round& round) {
    wins_.clear();
    proven_ = true;
    if (const auto* added = find_user_scheme(rules(), user_schemes_, scheme)) {
        clear_by_user(*added, round);
    } else {
        rules()[scheme].rule(*this, round);
    }
    return proven_ ? &wins_ : nullptr;
}

}  // namespace skybid::procurement
