#include "host/models/bargaining/slot_search.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace skybid::bargaining {
namespace {

/// The recursion is as deep as there are grants, and no search that deep would end within its nodes.
constexpr int deepest = 4096;

}  // namespace

void SlotSearch::prepare(const Auction& auction) {
    auction_ = &auction;
    nodes_ = 1;
    rooms_.resize(auction.servers);
    std::transform(auction.rooms, auction.rooms + auction.servers, rooms_.begin(), std::mem_fn(&Room::emptied));
    busy_users_.clear();
}

void SlotSearch::prepare_bounds() {
    const Auction& auction = *auction_;
    const auto choice = [&](int c) -> const Choice& { return auction.choices[c]; };
    ranked_.resize(auction.starts[auction.bidders]);
    order_.resize(auction.bidders);
    std::iota(ranked_.begin(), ranked_.end(), 0);
    std::iota(order_.begin(), order_.end(), 0);
    for (int b = 0; b < auction.bidders; ++b) {
        std::sort(ranked_.begin() + auction.starts[b], ranked_.begin() + auction.starts[b + 1], [&](int c, int d) {
            return std::pair(-worth(choice(c)), choice(c).server) < std::pair(-worth(choice(d)), choice(d).server);
        });
    }
    const auto best_worth = [&](int b) { return worth(choice(ranked_[auction.starts[b]])); };
    std::sort(order_.begin(), order_.end(),
              [&](int a, int b) { return std::pair(-best_worth(a), a) < std::pair(-best_worth(b), b); });

    best_after_.assign(auction.bidders + 1, 0.0);
    local_after_.assign(auction.bidders + 1, 0.0);
    for (auto* lists : {&by_worth_, &by_ghz_}) {
        lists->resize(auction.servers);
        std::for_each(lists->begin(), lists->end(), std::mem_fn(&std::vector<Listed>::clear));
    }
    for (int depth = auction.bidders - 1; depth >= 0; --depth) {
        best_after_[depth] = best_after_[depth + 1] + best_worth(order_[depth]);
        local_after_[depth] = local_after_[depth + 1];
        for (int c = auction.starts[order_[depth]]; c < auction.starts[order_[depth] + 1]; ++c) {
            if (choice(c).server == own_core) {
                local_after_[depth] += worth(choice(c));
            } else {
                by_worth_[choice(c).server].push_back({depth, worth(choice(c))});
                by_ghz_[choice(c).server].push_back({depth, choice(c).deal.ghz});
            }
        }
    }
    for (int server = 0; server < auction.servers; ++server) {
        std::sort(by_worth_[server].begin(), by_worth_[server].end(),
                  [](Listed a, Listed b) { return a.value > b.value; });
        std::sort(by_ghz_[server].begin(), by_ghz_[server].end(), [](Listed a, Listed b) { return a.value < b.value; });
    }
}

bool SlotSearch::fits(const Choice& choice) const {
    return choice.server == own_core
               ? std::find(busy_users_.begin(), busy_users_.end(), choice.user) == busy_users_.end()
               : rooms_[choice.server].fits(choice.deal.ghz);
}

/// The tasks from this depth on can bring no more than all their local worth, plus each server's best deals, as many as
/// its smallest would fit.
double SlotSearch::bound(int depth) const {
    double sum = local_after_[depth];
    for (int server = 0; server < auction_->servers; ++server) {
        Room room = rooms_[server];
        room.free_ghz *= 1.000001F;  // Another order of adding may round another way.
        for (auto deal = by_ghz_[server].begin();
             deal != by_ghz_[server].end() && room.fits(static_cast<float>(deal->value)); ++deal) {
            if (deal->depth >= depth) {
                room.take(static_cast<float>(deal->value));
            }
        }
        int count = room.taken - rooms_[server].taken;
        for (auto deal = by_worth_[server].begin(); count > 0; ++deal) {
            sum += deal->depth >= depth ? deal->value : 0;
            count -= deal->depth >= depth ? 1 : 0;
        }
    }
    return sum;
}

template <class Below>
void SlotSearch::descend(int choice, Below below) {
    SKYBID_EXPECT(fits(auction_->choices[choice]));
    const Choice& granted = auction_->choices[choice];
    ++nodes_;
    if (granted.server == own_core) {
        busy_users_.push_back(granted.user);
        below();
        busy_users_.pop_back();
    } else {
        const Room before = rooms_[granted.server];
        rooms_[granted.server].take(granted.deal.ghz);
        below();
        rooms_[granted.server] = before;
    }
}

void SlotSearch::maximise(int depth, double value) {
    if (value > best_value_) {
        best_value_ = value;
        best_ = current_;
    }
    for (; depth < auction_->bidders && nodes_ <= node_limit_ && value + best_after_[depth] > best_value_ &&
           value + bound(depth) > best_value_;
         ++depth) {
        const int bidder = order_[depth];
        for (int place = auction_->starts[bidder]; place < auction_->starts[bidder + 1]; ++place) {
            if (const int choice = ranked_[place]; fits(auction_->choices[choice])) {
                current_[bidder] = choice;
                descend(choice, [&] { maximise(depth + 1, value + worth(auction_->choices[choice])); });
            }
        }
        current_[bidder] = none;
    }
}

const std::vector<int>* SlotSearch::best_assignment(const Auction& auction) {
    if (auction.bidders > deepest) {
        return nullptr;
    }
    prepare(auction);
    prepare_bounds();
    current_.assign(auction.bidders, none);
    best_ = current_;
    best_value_ = 0;
    maximise(0, 0);
    return nodes_ <= node_limit_ ? &best_ : nullptr;
}

bool SlotSearch::improve_all(int bidder) {
    if (bidder == count_of(order_)) {
        return true;
    }
    const int own = order_[bidder];
    bool found = false;
    for (int c = auction_->starts[own]; c < auction_->starts[own + 1] && !found && nodes_ <= node_limit_; ++c) {
        if (auction_->choices[c].deal.qoe > auction_->granted[own].deal.qoe && fits(auction_->choices[c])) {
            descend(c, [&] { found = improve_all(bidder + 1); });
        }
    }
    return found;
}

std::optional<bool> SlotSearch::all_can_gain(const Auction& auction) {
    prepare(auction);
    order_.clear();
    for (int b = 0; b < auction.bidders; ++b) {
        const bool has_deal =
            auction.starts[b + 1] - auction.starts[b] > 1 || auction.choices[auction.starts[b]].server != own_core;
        if (has_deal && auction.choices[auction.starts[b]].deal.qoe <= auction.granted[b].deal.qoe) {
            return false;
        }
        if (has_deal) {
            order_.push_back(b);
        }
    }
    const bool found = !order_.empty() && count_of(order_) <= deepest && improve_all(0);
    return found || nodes_ <= node_limit_ ? std::optional(found) : std::nullopt;
}

}  // namespace skybid::bargaining
