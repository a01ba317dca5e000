#include "host/models/double_auction/metrics.hpp"

namespace skybid::double_auction {

std::vector<Quantity> declared_metrics() {
    return {{"trades", "", Better::higher, "Winning pairs of a task and an app"},
            {"buyer_utility", "satisfaction", Better::higher, "True values less payments, eq. (12)"},
            {"seller_utility", "satisfaction", Better::higher, "Receipts less costs, eq. (13)"},
            {"auctioneer_surplus", "satisfaction", Better::neither, "Payments less receipts"},
            {"social_welfare", "satisfaction", Better::higher, "Buyers' plus sellers' utility, eq. (14)"},
            {"gains_from_trade", "satisfaction", Better::higher, "Social welfare plus the auctioneer's surplus"},
            {"task_completion_rate", "", Better::higher, "Trades over all tasks"},
            {"app_completion_rate", "", Better::higher, "Trades over all idle apps"},
            {"union_completion_rate", "", Better::higher, "The weighted mean of those two rates, eq. (17)"},
            {"system_utility", "satisfaction", Better::higher,
             "Social welfare times the union rate: the paper's objective (18)"}};
}

Scorer::Scorer(const Book& book, double completion_weight) : book_(book), completion_weight_(completion_weight) {
    for (int v = 0; v < book.uav_count; ++v) {
        tasks_ += count_bits(book.uavs.types[v]);
    }
    for (int e = 0; e < book.server_count; ++e) {
        idle_apps_ += count_bits(book.servers.types[e]);
    }
}

void Scorer::score(const Trades& trades, Row& row, int slot) const {
    double buyers = 0;
    double sellers = 0;
    double auctioneer = 0;
    for (const Trade& trade : trades) {
        buyers += book_.bid(trade.buyer, trade.seller) - trade.payment;
        sellers += trade.receipt - book_.ask(trade.seller);
        auctioneer += trade.payment - trade.receipt;
    }
    const double count = count_of(trades);
    const double task_rate = ratio(count, tasks_);
    const double app_rate = ratio(count, idle_apps_);
    const double union_rate = completion_weight_ * task_rate + (1 - completion_weight_) * app_rate;
    const double welfare = buyers + sellers;
    row.set_metrics(slot, {count, buyers, sellers, auctioneer, welfare, welfare + auctioneer, task_rate, app_rate,
                           union_rate, is_defined(union_rate) ? welfare * union_rate : 0});
}

}  // namespace skybid::double_auction
