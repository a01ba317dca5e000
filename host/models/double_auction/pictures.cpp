#include <algorithm>

#include "host/models/double_auction/lies.hpp"
#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {
namespace {

Plot draw_map(const Book& book, const Trades& trades, double radius_m) {
    Layer links{Mark::track, "trade", 2, {}};
    Layer servers{Mark::dots, "server", 1, {}};
    Layer uavs{Mark::dots, "UAV", 0, {}};
    for (const Trade& trade : trades) {
        links.add(book.uavs.x_m[trade.buyer], book.uavs.y_m[trade.buyer]);
        links.add(book.servers.x_m[trade.seller], book.servers.y_m[trade.seller]);
        links.add(0, undefined);
    }
    for (int e = 0; e < book.server_count; ++e) {
        servers.add(book.servers.x_m[e], book.servers.y_m[e]);
        radius_m = max<double>(radius_m, length(book.server_position(e)));
    }
    for (int v = 0; v < book.uav_count; ++v) {
        uavs.add(book.uavs.x_m[v], book.uavs.y_m[v]);
    }
    return make_map("map", "The community and its trades",
                    {{Mark::circles, "", neutral_style, {{0, 0, radius_m}}, Weight::light}, links, servers, uavs});
}

Plot draw_ladder(const Book& book, Trades trades) {
    std::stable_sort(trades.begin(), trades.end(), [&](const Trade& a, const Trade& b) {
        return book.bid(a.buyer, a.seller) > book.bid(b.buyer, b.seller);
    });
    std::vector<Layer> layers{{Mark::line, "bid", 0, {}},
                              {Mark::line, "payment", 1, {}},
                              {Mark::line, "receipt", 2, {}},
                              {Mark::line, "ask", 3, {}}};
    for (int i = 0; i < count_of(trades); ++i) {
        layers[0].add(i + 1, book.bid(trades[i].buyer, trades[i].seller));
        layers[1].add(i + 1, trades[i].payment);
        layers[2].add(i + 1, trades[i].receipt);
        layers[3].add(i + 1, book.ask(trades[i].seller));
    }
    return {.name = "trade_ladder",
            .title = "Prices of each trade",
            .x_label = "trade, by falling bid",
            .y_label = "price (satisfaction)",
            .panels = {{"Prices of each trade", layers}}};
}

Plot draw_deviation(Clearing& clearing, const SchemeEntry& scheme, const Book& reported, const Trades& trades,
                    Player::Side side) {
    const Book& truth = clearing.truth();
    const bool buyer = side == Player::Side::buyer;
    Player liar{side, trades.empty() ? 0 : max_players};
    for (const Trade& trade : trades) {
        liar.index = min(liar.index, buyer ? trade.buyer : trade.seller);
    }
    Layer curve{Mark::line, "", static_cast<int>(&scheme - clearing.context.table.data()), {}};
    LyingBook lying(reported);
    for (int step = 0; step <= 100 && liar.index < (buyer ? truth.uav_count : truth.server_count); ++step) {
        clearing.report(lying.scale(liar, step / 50.0));
        curve.add(step / 50.0, liar.utility(truth, clearing.clear_checked(scheme)));
    }
    const std::string title =
        fmt::format("If {} {} alone scales its {}", liar.kind(), liar.index, buyer ? "bids" : "ask");
    return {.name = buyer ? "deviation_buyer" : "deviation_seller",
            .title = title,
            .x_label = "factor on the report (1 leaves it as it is)",
            .y_label = "true utility (satisfaction)",
            .panels = {{title, {curve}}},
            .marked_x = 1};
}

}  // namespace

std::vector<Plot> pictures(Clearing& clearing, int slot) {
    const SchemeEntry& scheme = clearing.context.scheme(slot);
    const Trades trades = clearing.clear_checked(scheme);
    const Book reported = clearing.book_of(scheme);
    return {draw_map(clearing.truth(), trades, clearing.context.parameters.radius_m), draw_ladder(reported, trades),
            draw_deviation(clearing, scheme, reported, trades, Player::Side::buyer),
            draw_deviation(clearing, scheme, reported, trades, Player::Side::seller)};
}

}  // namespace skybid::double_auction
