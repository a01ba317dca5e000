#include <skybid/program.hpp>

namespace auction = skybid::double_auction;

/// Every trade is at one fixed price. UAVs come in turn, and each takes the server that it values most.
std::vector<auction::Trade> posted_price(const auction::Market& market) {
    constexpr double price = 0.45;
    const int uavs = static_cast<int>(market.uavs.size());
    const int servers = static_cast<int>(market.servers.size());
    std::vector<auction::Trade> trades;
    for (int type = 0; type < market.task_types; ++type) {
        std::vector<bool> sold(servers);
        for (int uav = 0; uav < uavs; ++uav) {
            int best = -1;
            for (int server = 0; server < servers && market.uavs[uav].has_task(type); ++server) {
                const bool on_offer =
                    !sold[server] && market.servers[server].is_idle(type) && market.servers[server].ask <= price;
                if (on_offer && market.bid(uav, server) > (best < 0 ? price : market.bid(uav, best))) {
                    best = server;
                }
            }
            if (best >= 0) {
                sold[best] = true;
                trades.push_back({.buyer = uav, .seller = best, .task_type = type, .payment = price, .receipt = price});
            }
        }
    }
    return trades;
}

int main(int argc, char** argv) {
    skybid::Program program;
    program.add("posted", "Every trade is at one fixed price", posted_price);
    return program.run(argc, argv);
}
