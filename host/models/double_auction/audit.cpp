#include "host/engine/lies.hpp"
#include "host/models/double_auction/lies.hpp"
#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {
namespace {

enum class Property { feasibility, individual_rationality, budget_balance, truthfulness };

constexpr double slack = 1e-5;

void check_prices(const Book& book, const Trades& trades, Finding& rationality, Finding& balance) {
    for (const Trade& trade : trades) {
        const double value = book.bid(trade.buyer, trade.seller);
        const double cost = book.ask(trade.seller);
        rationality.at_most(max(trade.payment - value, cost - trade.receipt), slack, [&] {
            return trade.payment - value >= cost - trade.receipt
                       ? fmt::format(
                             "UAV {} pays {:.4g} for a task of type {} at server {}, which is worth only {:.4g} to it.",
                             trade.buyer, trade.payment, trade.task_type, trade.seller, value)
                       : fmt::format("server {} receives {:.4g} for a task of type {}, which costs it {:.4g}.",
                                     trade.seller, trade.receipt, trade.task_type, cost);
        });
        balance.at_most(trade.receipt - trade.payment, slack, [&] {
            return fmt::format("server {} receives {:.4g} for a task of type {}, but UAV {} pays only {:.4g}.",
                               trade.seller, trade.receipt, trade.task_type, trade.buyer, trade.payment);
        });
    }
}

/// A scheme whose honest outcome is known.
struct Examined {
    int slot;
    Trades honest;
};

void try_lies(Clearing& clearing, Player liar, LyingBook& lying, const std::vector<Examined>& schemes,
              Findings& findings) {
    const Context& context = clearing.context;
    const std::vector<Lie> best = find_best_lies(
        {0.5, 0.7, 0.8, 0.9, 0.95, 1.05, 1.1, 1.25, 1.5, 2.0}, count_of(schemes), context.stop,
        [&](double factor) { clearing.report(lying.scale(liar, factor)); },
        [&](int i) { return liar.utility(clearing.truth(), clearing.clear_checked(context.scheme(schemes[i].slot))); });
    for (int i = 0; i < count_of(schemes); ++i) {
        const double honest = liar.utility(clearing.truth(), schemes[i].honest);
        findings.test(schemes[i].slot, Property::truthfulness).at_most(best[i].utility - honest, slack, [&] {
            return fmt::format(
                "{} {} gains {:.4g} by {} {} times its true {}: its utility rises from {:.4g} to {:.4g}.", liar.kind(),
                liar.index, best[i].utility - honest, liar.is_buyer() ? "bidding" : "asking", best[i].factor,
                liar.is_buyer() ? "values" : "cost", honest, best[i].utility);
        });
    }
}

}  // namespace

std::vector<PropertyInfo> declared_properties() {
    return {{"feasibility", "", "broken"},
            {"individual_rationality", "trades", "lost"},
            {"budget_balance", "trades", "short"},
            {"truthfulness", "players", "gained"}};
}

void audit(Clearing& clearing, Findings& findings) {
    const Book& book = clearing.truth();
    std::vector<Examined> schemes;
    for (int slot = 0; slot < clearing.context.scheme_count(); ++slot) {
        const SchemeEntry& scheme = clearing.context.scheme(slot);
        const Trades& trades = clearing.clear(scheme);
        const std::string flaw = clearing.flaw(scheme, trades);
        findings.test(slot, Property::feasibility).check_flaw(flaw);
        if (!flaw.empty()) {
            continue;
        }
        check_prices(book, trades, findings.test(slot, Property::individual_rationality),
                     findings.test(slot, Property::budget_balance));
        // Inflated bids are false by definition.
        if (!scheme.rule.inflates) {
            findings.test(slot, Property::truthfulness);
            schemes.push_back({slot, trades});
        }
    }
    LyingBook lying(book);
    for (int i = 0; i < book.uav_count + book.server_count && !schemes.empty(); ++i) {
        const Player liar =
            i < book.uav_count ? Player{Player::Side::buyer, i} : Player{Player::Side::seller, i - book.uav_count};
        if ((liar.is_buyer() ? book.uavs : book.servers).types[liar.index] != 0) {
            try_lies(clearing, liar, lying, schemes, findings);
        }
    }
}

}  // namespace skybid::double_auction
