#include "host/models/double_auction/pictures.hpp"

#include <algorithm>

#include "host/models/double_auction/misreport.hpp"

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

Plot draw_deviation(const Book& truth, const Book& reported, const Trades& trades, Player::Side side,
                    Clearing& clearing, int scheme) {
    const bool buyer = side == Player::Side::buyer;
    Player liar{side, trades.empty() ? 0 : buyer ? truth.uav_count : truth.server_count};
    for (const Trade& trade : trades) {
        liar.index = min(liar.index, buyer ? trade.buyer : trade.seller);
    }
    Layer curve{Mark::line, "", scheme, {}};
    Misreport misreport(reported);
    for (int step = 0; step <= 100 && liar.index < (buyer ? truth.uav_count : truth.server_count); ++step) {
        const Book& lied = misreport.scale(liar, step / 50.0);
        clearing.open(lied, lied);
        curve.add(step / 50.0, liar.utility(truth, clearing.clear_checked(scheme)));
    }
    const std::string title =
        fmt::format("If {} {} alone scales its {}", buyer ? "UAV" : "server", liar.index, buyer ? "bids" : "ask");
    return {.name = buyer ? "deviation_buyer" : "deviation_seller",
            .title = title,
            .x_label = "factor on the report (1 leaves it as it is)",
            .y_label = "true utility (satisfaction)",
            .panels = {{title, {curve}}},
            .marked_x = 1};
}

}  // namespace

std::vector<Plot> draw_pictures(const Book& book, const Book& inflated, double radius_m, Clearing& clearing,
                                int scheme) {
    clearing.open(book, inflated);
    const Trades trades = clearing.clear_checked(scheme);
    const Book& reported = Clearing::inflates(scheme) ? inflated : book;
    return {draw_map(book, trades, radius_m), draw_ladder(reported, trades),
            draw_deviation(book, reported, trades, Player::Side::buyer, clearing, scheme),
            draw_deviation(book, reported, trades, Player::Side::seller, clearing, scheme)};
}

}  // namespace skybid::double_auction
