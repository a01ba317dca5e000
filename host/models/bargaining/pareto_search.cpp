#include "host/models/bargaining/pareto_search.hpp"

#include "kernels/bargaining/search_bounds.hpp"
#include "kernels/core/host_scratch.hpp"
#include "kernels/core/numbers.hpp"

namespace skybid::bargaining {
namespace {

struct ParetoSearch {
    const Auction& auction;
    Grants grants;
    int nodes_left;

    bool improve_all(std::span<const int> bidders) {
        if (bidders.empty()) {
            return true;
        }
        const int own = bidders.front();
        bool found = false;
        for (int c = auction.starts[own]; c < auction.starts[own + 1] && !found && nodes_left >= 0; ++c) {
            const Choice& choice = auction.choices[c];
            if (choice.deal.qoe > auction.granted[own].deal.qoe && grants.fits(choice)) {
                --nodes_left;
                const float used_ghz = grants.grant(choice);
                found = improve_all(bidders.subspan(1));
                grants.take_back(choice, used_ghz);
            }
        }
        return found;
    }
};

}  // namespace

std::optional<bool> all_can_gain(const Auction& auction, int node_limit) {
    std::vector<int> dealers;
    for (int b = 0; b < auction.bidders; ++b) {
        const Choice& favourite = auction.choices[auction.starts[b]];
        if (auction.starts[b + 1] - auction.starts[b] == 1 && favourite.server == own_core) {
            continue;
        }
        if (favourite.deal.qoe <= auction.granted[b].deal.qoe) {
            return false;
        }
        dealers.push_back(b);
    }
    if (dealers.empty() || count_of(dealers) > most_searched_bidders) {
        return false;
    }
    HostScratch memory;
    ParetoSearch search{auction, memory.lay_out<Grants>(auction.bidders, auction.servers), node_limit - 1};
    search.grants.reset(auction);
    const bool found = search.improve_all(dealers);
    return found || search.nodes_left >= 0 ? std::optional(found) : std::nullopt;
}

}  // namespace skybid::bargaining
