#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {
namespace {

struct Supply {
    int tasks;
    int idle_apps;
};

int count_types(Players side, int players) {
    int count = 0;
    for (int i = 0; i < players; ++i) {
        count += count_bits(side.types[i]);
    }
    return count;
}

/// At the true values and costs.
void score(const Book& book, const Trades& trades, Supply supply, double completion_weight, Row row, int slot) {
    double buyers = 0;
    double sellers = 0;
    double auctioneer = 0;
    for (const Trade& trade : trades) {
        buyers += book.bid(trade.buyer, trade.seller) - trade.payment;
        sellers += trade.receipt - book.ask(trade.seller);
        auctioneer += trade.payment - trade.receipt;
    }
    const double count = count_of(trades);
    const double task_rate = ratio(count, supply.tasks);
    const double app_rate = ratio(count, supply.idle_apps);
    const double union_rate = completion_weight * task_rate + (1 - completion_weight) * app_rate;
    const double welfare = buyers + sellers;
    row.set_metrics(slot, {count, buyers, sellers, auctioneer, welfare, welfare + auctioneer, task_rate, app_rate,
                           union_rate, is_defined(union_rate) ? welfare * union_rate : 0});
}

}  // namespace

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

void measure(Clearing& clearing, Row row) {
    const Context& context = clearing.context;
    const Book& book = clearing.truth();
    const Supply supply{count_types(book.uavs, book.uav_count), count_types(book.servers, book.server_count)};
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        score(book, clearing.clear_checked(context.scheme(slot)), supply, context.parameters.completion_weight, row,
              slot);
    }
    if (context.parameters.consensus.nodes.enabled) {
        const ledger::Agreement& agreement = clearing.run_consensus(clearing.consensus);
        for (int slot = 0; slot < context.scheme_count(); ++slot) {
            ledger::report_agreement(agreement, row, slot);
        }
    }
}

Node outcome(Clearing& clearing, int slot) {
    Node::List trades;
    for (const Trade& trade : clearing.listed_trades(clearing.context.scheme(slot))) {
        trades.emplace_back(Node::Table{{"buyer", trade.buyer},
                                        {"seller", trade.seller},
                                        {"task_type", trade.task_type},
                                        {"payment", trade.payment},
                                        {"receipt", trade.receipt}});
    }
    return Node::Table{{"trades", trades}};
}

}  // namespace skybid::double_auction
