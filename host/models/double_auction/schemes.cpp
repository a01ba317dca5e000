#include "host/models/double_auction/schemes.hpp"

#include <utility>

namespace skybid::double_auction {

const std::vector<Declared<Clearing::Rule>>& Clearing::rules() {
    static const std::vector<Declared<Rule>> all{
        {{"tim", Origin::baseline, "Jin et al.'s mechanism: one task for each UAV and each server"},
         [](Clearing& c) { c.tim_.clear(c.book_, c.trades_); }},
        {{"bda", Origin::baseline, "SBDA's rules on bids above the true values"},
         [](Clearing& c) {
             c.bda_.run_first_round(c.inflated_);
             c.trades_ = c.bda_.first_round();
         }},
        {{"sbda", Origin::baseline, "The paper's breakeven auction, first round only"},
         [](Clearing& c) { c.after_first_round(); }},
        {{"sbda_sd", Origin::baseline, "SBDA, then each unsold app goes to the nearest willing UAV"},
         [](Clearing& c) { c.after_first_round().add_shortest_distance(c.book_, c.trades_); }},
        {{"sbda_ld", Origin::paper, "SBDA, then each unsold app goes to the highest bidder left"},
         [](Clearing& c) { c.after_first_round().add_largest_difference(c.book_, c.trades_); }},
        {{"optimal", Origin::benchmark, "The greatest gains from trade, split evenly"},
         [](Clearing& c) { c.matching_.clear_optimal(c.book_, c.trades_); }},
        {{"truthful", Origin::ours, "Two clocks find a reserve price, and the survivors face VCG"},
         [](Clearing& c) { c.matching_.clear_truthful(c.book_, c.trades_); }},
    };
    return all;
}

std::vector<SchemeInfo> Clearing::describe(const UserSchemes& user_schemes) {
    return scheme_infos(rules(), user_schemes);
}

bool Clearing::inflates(int scheme) { return is_named(rules(), scheme, "bda"); }

void Clearing::open(const Book& book, const Book& inflated) {
    book_ = book;
    inflated_ = inflated;
    first_round_done_ = false;
}

Sbda& Clearing::after_first_round() {
    if (!std::exchange(first_round_done_, true)) {
        sbda_.run_first_round(book_);
    }
    trades_ = sbda_.first_round();
    return sbda_;
}

void Clearing::clear_by_user(const Declared<Scheme>& scheme) {
    uavs_.clear();
    servers_.clear();
    for (int v = 0; v < book_.uav_count; ++v) {
        uavs_.push_back({book_.uavs.x_m[v], book_.uavs.y_m[v], book_.uavs.types[v]});
    }
    for (int e = 0; e < book_.server_count; ++e) {
        servers_.push_back({book_.servers.x_m[e], book_.servers.y_m[e], book_.servers.types[e], book_.ask(e)});
    }
    trades_ = call_user_scheme(scheme,
                               Market{book_.task_types, uavs_, servers_, {book_.bids, uavs_.size() * servers_.size()}});
}

const Trades& Clearing::clear(int scheme) {
    trades_.clear();
    if (const auto* added = find_user_scheme(rules(), user_schemes_, scheme)) {
        clear_by_user(*added);
    } else {
        rules()[scheme].rule(*this);
    }
    return trades_;
}

const Trades& Clearing::clear_checked(int scheme) {
    const Trades& trades = clear(scheme);
    if (const auto* added = find_user_scheme(rules(), user_schemes_, scheme)) {
        require_feasible(added->info, flaw(scheme, trades));
    }
    return trades;
}

std::string Clearing::flaw(int scheme, const Trades& trades) const {
    constexpr double largest_price = 1e15;
    const bool one_each = is_named(rules(), scheme, "tim");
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
        tasks[trade.buyer] &= one_each ? 0 : ~type_bit(trade.task_type);
        apps[trade.seller] &= one_each ? 0 : ~type_bit(trade.task_type);
    }
    return "";
}

}  // namespace skybid::double_auction
