#include "host/models/double_auction/schemes.hpp"

#include <utility>

#include "kernels/double_auction/metrics.hpp"

namespace skybid::double_auction {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"tim", "TIM", Origin::baseline, "Jin et al.'s mechanism: one task for each UAV and each server"},
         {.method = Method::tim, .one_trade_each = true}},
        {{"bda", "BDA", Origin::baseline, "SBDA's rules on bids above the true values"},
         {.method = Method::bda, .inflates = true}},
        {{"sbda", "SBDA", Origin::baseline, "The paper's breakeven auction, first round only"}, {Method::sbda}},
        {{"sbda_sd", "SBDA-SD", Origin::baseline, "SBDA, then each unsold app goes to the nearest willing UAV"},
         {Method::sbda_sd}},
        {{"sbda_ld", "SBDA-LD", Origin::paper, "SBDA, then each unsold app goes to the highest bidder left"},
         {Method::sbda_ld}},
        {{"optimal", "Optimal", Origin::benchmark, "The greatest gains from trade, split evenly"},
         {.method = Method::optimal, .assigns = true}},
        {{.name = "truthful",
          .label = "Truthful",
          .origin = Origin::ours,
          .help = "Two clocks find a reserve price, and the survivors face VCG",
          .caveat = "Social welfare leaves out the auctioneer's margin. In gains from trade, which count it, the "
                    "truthful scheme need not lead."},
         {.method = Method::truthful, .assigns = true}},
    };
}

Clearing::Clearing(const Context& its_context, const Store& store)
    : context(its_context),
      consensus(context.parameters.consensus, context.instructions),
      all_(store.community(0)),
      auctioneer_(scratch_.lay_out<Auctioneer>(store.for_kernels().sizes)) {}

void Clearing::open(int index) {
    index_ = index;
    truth_ = all_.book(all_.truth, index);
    report(truth_);
    inflated_ = all_.book(all_.inflated, all_.sizes.inflates ? index : 0);
}

void Clearing::report(const Book& lied) {
    book_ = lied;
    inflated_ = lied;
    auctioneer_.forget();
}

const ledger::Agreement& Clearing::run_consensus(ledger::ProofOfStake& protocol) const {
    const auto positions = [](Players side, std::size_t count) {
        return ledger::Positions{{side.x_m, count}, {side.y_m, count}};
    };
    return protocol.run(all_.players.consensus_seeds[index_], positions(truth_.uavs, truth_.uav_count),
                        positions(truth_.servers, truth_.server_count));
}

void Clearing::score(int slot, const Trades& trades, Row row) const {
    const SchemeEntry& scheme = context.scheme(slot);
    scheme.require_feasible(flaw(scheme, trades));
    double_auction::score(truth_, trades, context.parameters.completion_weight, row, slot);
}

const Trades& Clearing::clear(const SchemeEntry& scheme) {
    check_stop(context.stop);
    if (scheme.is_users()) {
        showing.clear();
        show();
        trades_ = showing.decide(*scheme.open(seats(1)))[0];
    } else {
        LaneTeam team;
        const std::span<const Trade> trades = auctioneer_.clear(team, scheme.rule.method, book_of(scheme));
        trades_.assign(trades.begin(), trades.end());
    }
    return trades_;
}

const Trades& Clearing::clear_checked(const SchemeEntry& scheme) {
    const Trades& trades = clear(scheme);
    if (scheme.is_users()) {
        scheme.require_feasible(flaw(scheme, trades));
    }
    SKYBID_EXPECT(flaw(scheme, trades).empty());
    return trades;
}

Trades Clearing::listed_trades(const SchemeEntry& scheme) {
    Trades trades = clear_checked(scheme);
    std::sort(trades.begin(), trades.end(), [](const Trade& a, const Trade& b) {
        return std::pair(a.task_type, a.seller) < std::pair(b.task_type, b.seller);
    });
    return trades;
}

std::string Clearing::flaw(const SchemeEntry& scheme, const Trades& trades) const {
    constexpr double largest_price = 1e15;
    open_types_.assign(book_.uavs.types, book_.uavs.types + book_.uav_count);
    open_types_.insert(open_types_.end(), book_.servers.types, book_.servers.types + book_.server_count);
    u32* tasks = open_types_.data();
    u32* apps = tasks + book_.uav_count;
    for (const Trade& trade : trades) {
        const auto within = [](int index, int count) { return index >= 0 && index < count; };
        const char* problem = nullptr;
        if (!within(trade.buyer, book_.uav_count) || !within(trade.seller, book_.server_count) ||
            !within(trade.task_type, book_.task_types)) {
            problem = "names a UAV, server or type that does not exist";
        } else if ((tasks[trade.buyer] & type_bit(trade.task_type)) == 0) {
            problem = "needs a task that the UAV does not have, or has traded already";
        } else if ((apps[trade.seller] & type_bit(trade.task_type)) == 0) {
            problem = "needs an app that is not idle, or is sold already";
        } else if (!(std::abs(trade.payment) < largest_price && std::abs(trade.receipt) < largest_price)) {
            problem = "has a price that is no finite amount";
        }
        if (problem != nullptr) {
            return fmt::format("the trade of type {} between UAV {} and server {} {}", trade.task_type, trade.buyer,
                               trade.seller, problem);
        }
        const u32 still_open = scheme.rule.one_trade_each ? 0 : ~type_bit(trade.task_type);
        tasks[trade.buyer] &= still_open;
        apps[trade.seller] &= still_open;
    }
    return "";
}

}  // namespace skybid::double_auction
