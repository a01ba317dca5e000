#include "host/models/double_auction/schemes.hpp"

#include <utility>

namespace skybid::double_auction {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"tim", Origin::baseline, "Jin et al.'s mechanism: one task for each UAV and each server"},
         {.method = Method::tim, .one_trade_each = true}},
        {{"bda", Origin::baseline, "SBDA's rules on bids above the true values"},
         {.method = Method::bda, .inflates = true}},
        {{"sbda", Origin::baseline, "The paper's breakeven auction, first round only"}, {Method::sbda}},
        {{"sbda_sd", Origin::baseline, "SBDA, then each unsold app goes to the nearest willing UAV"},
         {Method::sbda_sd}},
        {{"sbda_ld", Origin::paper, "SBDA, then each unsold app goes to the highest bidder left"}, {Method::sbda_ld}},
        {{"optimal", Origin::benchmark, "The greatest gains from trade, split evenly"},
         {.method = Method::optimal, .assigns = true}},
        {{"truthful", Origin::ours, "Two clocks find a reserve price, and the survivors face VCG"},
         {.method = Method::truthful, .assigns = true}},
    };
}

Clearing::Clearing(const Context& its_context, const Store& store)
    : context(its_context),
      consensus(context.parameters.consensus, context.instructions),
      store_(store),
      auctioneer_(scratch_.lay_out<Auctioneer>(store.for_kernels().sizes)) {}

void Clearing::open(int index) {
    const Community community = store_.community(index);
    truth_ = community.book(community.truth);
    report(truth_);
    inflated_ = community.book(community.inflated);
    consensus_seed_ = *community.players.consensus_seeds;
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
    return protocol.run(consensus_seed_, positions(truth_.uavs, truth_.uav_count),
                        positions(truth_.servers, truth_.server_count));
}

void Clearing::clear_by_user(const SchemeEntry& scheme) {
    uavs_.clear();
    servers_.clear();
    for (int v = 0; v < book_.uav_count; ++v) {
        uavs_.push_back({book_.uavs.x_m[v], book_.uavs.y_m[v], book_.uavs.types[v]});
    }
    for (int e = 0; e < book_.server_count; ++e) {
        servers_.push_back({book_.servers.x_m[e], book_.servers.y_m[e], book_.servers.types[e], book_.ask(e)});
    }
    trades_ = scheme.call(Market{book_.task_types, uavs_, servers_, {book_.bids, uavs_.size() * servers_.size()}});
}

const Trades& Clearing::clear(const SchemeEntry& scheme) {
    check_stop(context.stop);
    if (scheme.is_users()) {
        clear_by_user(scheme);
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
    std::vector<u32> tasks(book_.uavs.types, book_.uavs.types + book_.uav_count);
    std::vector<u32> apps(book_.servers.types, book_.servers.types + book_.server_count);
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
