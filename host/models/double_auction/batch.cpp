#include "host/models/double_auction/batch.hpp"

#include <algorithm>

#include "host/models/double_auction/audit.hpp"
#include "host/models/double_auction/market_file.hpp"
#include "host/models/double_auction/metrics.hpp"
#include "host/models/double_auction/pictures.hpp"
#include "kernels/double_auction/draw.hpp"

namespace skybid::double_auction {

AuctionBatch::AuctionBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes,
                           int capacity)
    : setup_(setup),
      parameters_(read_with(read_parameters, setup.parameters)),
      stream_(stream),
      communities_(stream, parameters_, sizes, capacity,
                   std::any_of(setup.schemes.begin(), setup.schemes.end(), Clearing::inflates) ? Bids::also_inflated
                                                                                               : Bids::true_only),
      clearing_(user_schemes),
      consensus_(parameters_.consensus, stream.device().instructions) {
    if (setup.data) {
        sites_.emplace(setup.data, sizes.servers);
    }
}

void AuctionBatch::place(const GivenMarket& market) {
    given_seed_ = market.consensus_seed;
    has_own_bids_ = market.bids.has_value();
    communities_.place(market);
}

void AuctionBatch::start(u64 first_trial, int count) {
    random_ = {setup_.seed, first_trial};
    communities_.draw(random_, count, sites_ ? &*sites_ : nullptr);
}

u32 AuctionBatch::consensus_seed(int index) const {
    return given_seed_ ? *given_seed_ : random_[index].words(Purpose::consensus, 0).a;
}

const ledger::Agreement& AuctionBatch::run_consensus(int index, ledger::ProofOfStake& protocol) const {
    const Book book = communities_.book(index);
    const auto positions = [](Players side, std::size_t count) {
        return ledger::Positions{{side.x_m, count}, {side.y_m, count}};
    };
    return protocol.run(consensus_seed(index), positions(book.uavs, book.uav_count),
                        positions(book.servers, book.server_count));
}

void AuctionBatch::measure(int index, Row& row) {
    const Book book = communities_.book(index);
    const Scorer scorer(book, parameters_.completion_weight);
    const ledger::Agreement* agreement =
        parameters_.consensus.nodes.enabled ? &run_consensus(index, consensus_) : nullptr;
    clearing_.open(book, communities_.inflated_book(index));
    for (int slot = 0; slot < count_of(setup_.schemes); ++slot) {
        check_stop(setup_.stop);
        scorer.score(clearing_.clear_checked(setup_.schemes[slot]), row, slot);
        if (agreement != nullptr) {
            ledger::report_agreement(*agreement, row, slot);
        }
    }
}

void AuctionBatch::audit(int index, Findings& findings) {
    audit_market(setup_, communities_.book(index), communities_.inflated_book(index), clearing_, findings);
}

Node AuctionBatch::market(int index) {
    return market_node(communities_.book(index), has_own_bids_ ? OwnBids::written : OwnBids::omitted,
                       consensus_seed(index));
}

Book AuctionBatch::reported_book(int index, int slot) const {
    return Clearing::inflates(setup_.schemes[slot]) ? communities_.inflated_book(index) : communities_.book(index);
}

Trades AuctionBatch::trades(int index, int slot) {
    clearing_.open(communities_.book(index), communities_.inflated_book(index));
    return in_listed_order(clearing_.clear_checked(setup_.schemes[slot]));
}

Node AuctionBatch::outcome(int index, int slot) { return Node::Table{{"trades", trades_node(trades(index, slot))}}; }

std::vector<Plot> AuctionBatch::pictures(int index, int slot) {
    return draw_pictures(communities_.book(index), communities_.inflated_book(index), parameters_.radius_m, clearing_,
                         setup_.schemes[slot]);
}

}  // namespace skybid::double_auction
