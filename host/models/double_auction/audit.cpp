#include "host/models/double_auction/audit.hpp"

#include <array>

#include "host/models/double_auction/misreport.hpp"

namespace skybid::double_auction {
namespace {

enum class Property { feasibility, individual_rationality, budget_balance, truthfulness };

constexpr double slack = 1e-5;
constexpr std::array factors{0.5, 0.7, 0.8, 0.9, 0.95, 1.05, 1.1, 1.25, 1.5, 2.0};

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

/// A scheme whose honest outcome is known, and the best lie found for the player at hand.
struct Examined {
    int slot;
    Trades honest;
    double best_utility = 0;
    double best_factor = 1;
};

void try_lies(const Setup& setup, const Book& book, Player liar, Misreport& misreport, Clearing& clearing,
              std::vector<Examined>& schemes, Findings& findings) {
    for (Examined& scheme : schemes) {
        scheme.best_utility = -infinity;
    }
    for (const double factor : factors) {
        check_stop(setup.stop);
        const Book& lied = misreport.scale(liar, factor);
        clearing.open(lied, lied);
        for (Examined& scheme : schemes) {
            const double utility = liar.utility(book, clearing.clear_checked(setup.schemes[scheme.slot]));
            scheme.best_factor = utility > scheme.best_utility ? factor : scheme.best_factor;
            scheme.best_utility = max(scheme.best_utility, utility);
        }
    }
    misreport.scale(liar, 1);
    for (const Examined& scheme : schemes) {
        const double honest = liar.utility(book, scheme.honest);
        findings.test(scheme.slot, Property::truthfulness).at_most(scheme.best_utility - honest, slack, [&] {
            return fmt::format(
                "{} {} gains {:.4g} by {} {} times its true {}: its utility rises from {:.4g} to {:.4g}.",
                liar.is_buyer() ? "UAV" : "server", liar.index, scheme.best_utility - honest,
                liar.is_buyer() ? "bidding" : "asking", scheme.best_factor, liar.is_buyer() ? "values" : "cost", honest,
                scheme.best_utility);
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

void audit_market(const Setup& setup, const Book& book, const Book& inflated, Clearing& clearing, Findings& findings) {
    std::vector<Examined> schemes;
    clearing.open(book, inflated);
    for (int slot = 0; slot < count_of(setup.schemes); ++slot) {
        const Trades& trades = clearing.clear(setup.schemes[slot]);
        const std::string flaw = clearing.flaw(setup.schemes[slot], trades);
        findings.test(slot, Property::feasibility).check_flaw(flaw);
        if (!flaw.empty()) {
            continue;
        }
        check_prices(book, trades, findings.test(slot, Property::individual_rationality),
                     findings.test(slot, Property::budget_balance));
        // Inflated bids are false by definition.
        if (!Clearing::inflates(setup.schemes[slot])) {
            findings.test(slot, Property::truthfulness);
            schemes.push_back({slot, trades});
        }
    }
    Misreport misreport(book);
    for (int i = 0; i < book.uav_count + book.server_count && !schemes.empty(); ++i) {
        const Player liar =
            i < book.uav_count ? Player{Player::Side::buyer, i} : Player{Player::Side::seller, i - book.uav_count};
        if ((liar.is_buyer() ? book.uavs : book.servers).types[liar.index] != 0) {
            try_lies(setup, book, liar, misreport, clearing, schemes, findings);
        }
    }
}

}  // namespace skybid::double_auction
