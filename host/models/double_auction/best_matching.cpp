#include "host/models/double_auction/best_matching.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/core/sort_key.hpp"

namespace skybid::double_auction {

void BestMatching::gather(const Book& book, int type) {
    const auto keep = [&](std::vector<int>& kept, int count, const u32* types, auto player_at) {
        kept.resize(count + 1);
        int size = 0;
        for (int i = 0; i < count; ++i) {
            kept[size] = player_at(i);
            size += static_cast<int>((types[player_at(i)] >> static_cast<u32>(type)) & 1U);
        }
        kept.resize(size);
    };
    keep(buyers_, book.uav_count, book.uavs.types, [](int v) { return v; });
    keep(sellers_, book.server_count, book.servers.types, [&](int place) { return book.ask_order[place]; });
}

template <class Reserve>
std::span<const int> BestMatching::match(const Book& book, Reserve reserve) {
    const int buyers = count_of(buyers_);
    weights_.resize(sellers_.size() * buyers_.size());
    double* weight = weights_.data();
    for (const int seller : sellers_) {
        // Breaks ties towards more trades and low servers, which makes the set of sold servers unique.
        const double tie = 1e-9 * (book.server_count - seller);
        const double least = reserve(seller);
        for (const int buyer : buyers_) {
            const double gain = book.bid(buyer, seller) - least;
            *weight++ = gain > 0 ? gain + tie : 0;
        }
    }
    return matcher_.assign(weights_, count_of(sellers_), buyers);
}

void BestMatching::clear_optimal(const Book& book, Trades& trades) {
    for (int type = 0; type < book.task_types; ++type) {
        gather(book, type);
        const std::span<const int> buyer_of = match(book, [&](int seller) { return book.ask(seller); });
        for (int i = 0; i < count_of(sellers_); ++i) {
            if (buyer_of[i] != none) {
                trades.push_back(split_gain(book, buyers_[buyer_of[i]], sellers_[i], type));
            }
        }
    }
}

float BestMatching::run_clocks(const Book& book) {
    const i64 all_buyers = count_of(buyers_);
    const i64 all_sellers = count_of(sellers_);
    // Sellers leave from the end of ask order, so row m holds each buyer's best bid among the first m.
    best_bids_.assign((all_sellers + 1) * all_buyers, 0.0F);
    for (i64 m = 0; m < all_sellers; ++m) {
        for (i64 i = 0; i < all_buyers; ++i) {
            best_bids_[(m + 1) * all_buyers + i] =
                max(best_bids_[m * all_buyers + i], book.bid(buyers_[i], sellers_[m]));
        }
    }
    active_.resize(all_buyers);
    std::iota(active_.begin(), active_.end(), 0);
    float floor = 0;
    float ceiling = std::numeric_limits<float>::infinity();
    float reserve = 0;
    while (!active_.empty() && !sellers_.empty()) {
        const i64 n = count_of(active_);
        const i64 m = count_of(sellers_);
        if (all_buyers < all_sellers ? n >= m : n * n * all_sellers > m * m * all_buyers) {
            const float* best = row(best_bids_.data(), m, all_buyers);
            u64 weakest = padding_key;
            for (int place = 0; place < n; ++place) {
                weakest = min(weakest, rising_key(best[active_[place]], place));
            }
            const float its_best = best[active_[index_of_key(weakest)]];
            if (its_best >= ceiling) {
                reserve = ceiling;
                break;
            }
            floor = max(floor, its_best);
            active_.erase(active_.begin() + index_of_key(weakest));
        } else if (book.ask(sellers_.back()) <= floor) {
            reserve = floor;
            break;
        } else {
            ceiling = book.ask(sellers_.back());
            sellers_.pop_back();
        }
    }
    for (int place = 0; place < count_of(active_); ++place) {
        buyers_[place] = buyers_[active_[place]];
    }
    buyers_.resize(active_.size());
    return reserve;
}

/// The least Walrasian prices, which are the VCG payments.
void BestMatching::find_least_prices(const Book& book, std::span<const int> buyer_of, double reserve) {
    const int sellers = count_of(sellers_);
    prices_.assign(sellers, reserve);
    surplus_.assign(buyers_.size(), 0.0);
    for (int i = 0; i < sellers; ++i) {
        if (buyer_of[i] != none) {
            surplus_[buyer_of[i]] = book.bid(buyers_[buyer_of[i]], sellers_[i]) - reserve;
        }
    }
    bool changed = true;
    for (int pass = 0; changed && pass < sellers; ++pass) {
        changed = false;
        for (int i = 0; i < sellers; ++i) {
            if (buyer_of[i] == none) {
                continue;
            }
            // Its own buyer's term is the price so far, so it needs no exception.
            double price = prices_[i];
            for (int place = 0; place < count_of(buyers_); ++place) {
                price = max(price, book.bid(buyers_[place], sellers_[i]) - surplus_[place]);
            }
            const double own_bid = book.bid(buyers_[buyer_of[i]], sellers_[i]);
            price = min(price, own_bid);
            changed = changed || price != prices_[i];
            prices_[i] = price;
            surplus_[buyer_of[i]] = own_bid - price;
        }
    }
}

void BestMatching::clear_truthful(const Book& book, Trades& trades) {
    for (int type = 0; type < book.task_types; ++type) {
        gather(book, type);
        const double reserve = run_clocks(book);
        // In index order, so that a survivor's ask cannot even settle a tie.
        std::sort(sellers_.begin(), sellers_.end());
        const std::span<const int> buyer_of = match(book, [&](int /*seller*/) { return reserve; });
        find_least_prices(book, buyer_of, reserve);
        for (int i = 0; i < count_of(sellers_); ++i) {
            if (buyer_of[i] != none) {
                trades.push_back({buyers_[buyer_of[i]], sellers_[i], type, prices_[i], reserve});
            }
        }
    }
}

}  // namespace skybid::double_auction
