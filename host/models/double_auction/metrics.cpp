#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {

std::vector<Quantity> declared_metrics() {
    return {
        {"trades", "Winning pairs", "", Better::higher, "Winning pairs of a task and an app"},
        {"buyer_utility", "Buyer utility", "satisfaction", Better::higher, "True values less payments, eq. (12)"},
        {"seller_utility", "Seller utility", "satisfaction", Better::higher, "Receipts less costs, eq. (13)"},
        {"auctioneer_surplus", "Auctioneer's surplus", "satisfaction", Better::neither, "Payments less receipts"},
        {"social_welfare", "Social welfare", "satisfaction", Better::higher, "Buyers' plus sellers' utility, eq. (14)"},
        {"gains_from_trade", "Gains from trade", "satisfaction", Better::higher,
         "Social welfare plus the auctioneer's surplus"},
        {"task_completion_rate", "Task completion rate", "", Better::higher, "Trades over all tasks", Scale::share},
        {"app_completion_rate", "App completion rate", "", Better::higher, "Trades over all idle apps", Scale::share},
        {"union_completion_rate", "Union completion rate", "", Better::higher,
         "The weighted mean of those two rates, eq. (17)", Scale::share},
        {"system_utility", "System utility", "satisfaction", Better::higher,
         "Social welfare times the union rate: the paper's objective (18)"}};
}

void measure(Clearing& clearing, Row row) {
    const Context& context = clearing.context;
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
