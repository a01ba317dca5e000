#pragma once

#include "kernels/double_auction/trades.hpp"
#include "kernels/statistics/row.hpp"

namespace skybid::double_auction {

struct Supply {
    int tasks = 0;
    int idle_apps = 0;
};

SKYBID_HD inline Supply supply_of(const Book& book) {
    Supply supply;
    for (int v = 0; v < book.uav_count; ++v) {
        supply.tasks += count_bits(book.uavs.types[v]);
    }
    for (int e = 0; e < book.server_count; ++e) {
        supply.idle_apps += count_bits(book.servers.types[e]);
    }
    return supply;
}

/// At the true values and costs.
SKYBID_HD inline void score(const Book& truth, std::span<const Trade> trades, double completion_weight, Row row,
                            int slot) {
    double buyers = 0;
    double sellers = 0;
    double auctioneer = 0;
    for (const Trade& trade : trades) {
        buyers += truth.bid(trade.buyer, trade.seller) - trade.payment;
        sellers += trade.receipt - truth.ask(trade.seller);
        auctioneer += trade.payment - trade.receipt;
    }
    const Supply supply = supply_of(truth);
    const double count = count_of(trades);
    const double task_rate = ratio(count, supply.tasks);
    const double app_rate = ratio(count, supply.idle_apps);
    const double union_rate = completion_weight * task_rate + (1 - completion_weight) * app_rate;
    const double welfare = buyers + sellers;
    row.set_metrics(slot, {count, buyers, sellers, auctioneer, welfare, welfare + auctioneer, task_rate, app_rate,
                           union_rate, is_defined(union_rate) ? welfare * union_rate : 0});
}

}  // namespace skybid::double_auction
