#include "host/models/double_auction/sbda.hpp"

#include "kernels/core/sort_key.hpp"

namespace skybid::double_auction {

/// Finds a lot's next runner-up.
inline void Sbda::promote(const Book& book, u32 bit, Lot& lot) const {
    const u16* bidders = book.bidders(lot.seller);
    int place = lot.next_place;
    while (place < book.uav_count && (open_tasks_[bidders[place]] & bit) == 0) {
        ++place;
    }
    const float bid = place < book.uav_count ? book.bid(bidders[place], lot.seller) : 0;
    lot.runner_up = bid > breakeven_ ? bidders[place] : none;
    lot.price = max(breakeven_, bid);
    lot.next_place = bid > breakeven_ ? place + 1 : book.uav_count;
}

void Sbda::clear_type(const Book& book, int type) {
    const u32 bit = type_bit(type);
    const auto step_up = [&](Lot& lot) {
        lot.leader = lot.runner_up;
        lot.top_bid = lot.price;
        promote(book, bit, lot);
    };
    int open = 0;
    for (int place = 0; place < book.server_count / 2; ++place) {
        lots_[open].seller = book.ask_order[place];
        open += static_cast<int>((open_apps_[book.ask_order[place]] >> static_cast<u32>(type)) & 1U);
    }
    for (int i = 0; i < open; ++i) {
        lots_[i].next_place = 0;
        promote(book, bit, lots_[i]);
        step_up(lots_[i]);
    }
    while (true) {
        u64 highest = padding_key;
        for (int i = 0; i < open; ++i) {
            highest =
                min(highest, lots_[i].leader == none ? padding_key : falling_key(lots_[i].top_bid, lots_[i].leader));
        }
        if (highest == padding_key) {
            return;
        }
        const int buyer = index_of_key(highest);
        int chosen = none;
        double best = -1;
        for (int i = 0; i < open; ++i) {
            const double gain = lots_[i].leader == buyer ? static_cast<double>(lots_[i].top_bid) - lots_[i].price : -2;
            // Selected, since a branch here cannot be predicted.
            chosen = gain > best || (gain == best && lots_[i].seller < lots_[chosen].seller) ? i : chosen;
            best = max(best, gain);
        }
        trades_.push_back({buyer, lots_[chosen].seller, type, lots_[chosen].price, breakeven_});
        open_tasks_[buyer] &= ~bit;
        open_apps_[lots_[chosen].seller] &= ~bit;
        lots_[chosen] = lots_[--open];
        for (int i = 0; i < open; ++i) {
            if (lots_[i].leader == buyer) {
                step_up(lots_[i]);
            } else if (lots_[i].runner_up == buyer) {
                promote(book, bit, lots_[i]);
            }
        }
    }
}

const Trades& Sbda::run_first_round(const Book& book) {
    trades_.clear();
    open_tasks_.assign(book.uavs.types, book.uavs.types + book.uav_count);
    open_apps_.assign(book.servers.types, book.servers.types + book.server_count);
    if (book.server_count < 2) {
        return trades_;
    }
    lots_.resize(book.server_count / 2 + 1);
    breakeven_ = book.ask(book.ask_order[book.server_count / 2]);
    for (int type = 0; type < book.task_types; ++type) {
        clear_type(book, type);
    }
    return trades_;
}

// Types do not interact, so both rounds visit each seller once for all of them.
void Sbda::add_largest_difference(const Book& book, Trades& trades) {
    unserved_ = open_tasks_;
    for (int seller = 0; seller < book.server_count; ++seller) {
        const u16* bidders = book.bidders(seller);
        u32 apps = open_apps_[seller];
        for (int place = 0; apps != 0 && place < book.uav_count && book.bid(bidders[place], seller) > book.ask(seller);
             ++place) {
            const int buyer = bidders[place];
            const u32 matched = apps & unserved_[buyer];
            for_each_type(matched, [&](int type) { trades.push_back(split_gain(book, buyer, seller, type)); });
            unserved_[buyer] &= ~matched;
            apps &= ~matched;
        }
    }
}

void Sbda::add_shortest_distance(const Book& book, Trades& trades) {
    unserved_ = open_tasks_;
    for (int seller = 0; seller < book.server_count; ++seller) {
        const u16* bidders = book.bidders(seller);
        int willing = 0;
        while (open_apps_[seller] != 0 && willing < book.uav_count &&
               book.bid(bidders[willing], seller) > book.ask(seller)) {
            ++willing;
        }
        for_each_type(willing > 0 ? open_apps_[seller] : 0, [&](int type) {
            u64 nearest = padding_key;
            for (int place = 0; place < willing; ++place) {
                const int buyer = bidders[place];
                const u64 key =
                    rising_key(squared_length(book.uav_position(buyer) - book.server_position(seller)), buyer);
                nearest = min(nearest, (unserved_[buyer] & type_bit(type)) != 0 ? key : padding_key);
            }
            if (nearest != padding_key) {
                trades.push_back(split_gain(book, index_of_key(nearest), seller, type));
                unserved_[index_of_key(nearest)] &= ~type_bit(type);
            }
        });
    }
}

}  // namespace skybid::double_auction
