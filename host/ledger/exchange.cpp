#include "host/ledger/exchange.hpp"

#include <utility>

namespace skybid::ledger {
namespace {

void deposit(i64& balance, i64 units) {
    if (__builtin_add_overflow(balance, units, &balance)) {
        reject("a wallet overflows");
    }
}

}  // namespace

void Exchange::admit(const Field& request) {
    request.allow_only({"player", "round", "timestamp", "resources", "certificate", "order", "signature"});
    const int player = charter_.player(request["player"]);
    const std::string& name = charter_.players[player];
    if (!is_signed(charter_.keys[player], charter_.request_digest(request.node()), request["signature"])) {
        reject("the request of {} is not signed by it: it was altered, or comes from someone else", name);
    }
    const Interval<i64> any{0, i64{1} << 53U};
    if (const i64 round = request["round"].integer(any); round != round_) {
        reject("the request of {} is replayed from round {}", name, round);
    }
    if (!submissions_.empty() && submissions_.back().player >= player) {
        reject("the request of {} is repeated or out of order", name);
    }
    if (request["timestamp"].integer(any) / round_s != round_) {
        reject("the request of {} is stale: its timestamp is not within round {}", name, round_);
    }
    if (!is_signed(charter_.authority, charter_.certificate_digest(player, round_, request["resources"].node()),
                   request["certificate"])) {
        reject("the key and resources of {} are not certified by the authority", name);
    }
    const i64 cost = charter_.contract->admit(player, request["resources"], request["order"]);
    if (cost > balances_[player]) {
        reject("{} cannot escrow the {} units that its order may cost: it holds {}", name, cost, balances_[player]);
    }
    balances_[player] -= cost;
    escrow_[player] = cost;
    requests_.push_back(request.node());
    submissions_.push_back({player, request["resources"].node(), request["order"].node()});
}

Node::List Exchange::settle() {
    Node::List listed;
    for (const Trade& trade : charter_.contract->clear(submissions_)) {
        if (trade.paid < 0 || trade.received < 0 || trade.paid > escrow_[trade.buyer]) {
            reject("the scheme charges {} an amount that its escrow does not cover", charter_.players[trade.buyer]);
        }
        escrow_[trade.buyer] -= trade.paid;
        deposit(balances_[trade.seller], trade.received);
        deposit(balances_.back(), trade.paid - trade.received);
        listed.emplace_back(Node::Table{{"buyer", charter_.players[trade.buyer]},
                                        {"seller", charter_.players[trade.seller]},
                                        {"paid", trade.paid},
                                        {"received", trade.received},
                                        {"goods", trade.goods}});
    }
    if (balances_.back() < 0) {
        reject("the scheme pays out more than the auctioneer holds");
    }
    for (int player = 0; player < count_of(escrow_); ++player) {
        deposit(balances_[player], std::exchange(escrow_[player], 0));
    }
    return listed;
}

std::vector<i64> Exchange::closing_balances(int proposer) const {
    std::vector<i64> balances = balances_;
    deposit(balances[proposer], charter_.contract->mining_reward().value_or(0));
    return balances;
}

Digest header_digest(const Node& block) {
    Node::Table header;
    for (const char* key : {"height", "previous", "round", "timestamp", "proposer", "root"}) {
        header.push_back({key, block.at(key)});
    }
    return digest_of("header", header);
}

}  // namespace skybid::ledger
