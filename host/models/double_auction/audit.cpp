#include "host/base/format.hpp"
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
            if (trade.payment - value >= cost - trade.receipt) {
                const Contrast shown(trade.payment, value);
                return fmt::format("UAV {} pays {} for a task of type {} at server {}, which is worth only {} to it.",
                                   trade.buyer, shown.first, trade.task_type, trade.seller, shown.second);
            }
            const Contrast shown(trade.receipt, cost);
            return fmt::format("server {} receives {} for a task of type {}, which costs it {}.", trade.seller,
                               shown.first, trade.task_type, shown.second);
        });
        balance.at_most(trade.receipt - trade.payment, slack, [&] {
            const Contrast shown(trade.receipt, trade.payment);
            return fmt::format("server {} receives {} for a task of type {}, but UAV {} pays only {}.", trade.seller,
                               shown.first, trade.task_type, trade.buyer, shown.second);
        });
    }
}

constexpr std::array lie_factors{0.5, 0.7, 0.8, 0.9, 0.95, 1.05, 1.1, 1.25, 1.5, 2.0};

/// A scheme whose honest outcome is known.
struct Examined {
    int slot;
    Trades honest;
};

std::vector<Player> players_with_a_stake(const Book& book) {
    std::vector<Player> players;
    for (int i = 0; i < book.uav_count + book.server_count; ++i) {
        const Player player =
            i < book.uav_count ? Player{Player::Side::buyer, i} : Player{Player::Side::seller, i - book.uav_count};
        if ((player.is_buyer() ? book.uavs : book.servers).types[player.index] != 0) {
            players.push_back(player);
        }
    }
    return players;
}

void judge_lie(const Book& truth, Player liar, Lie best, const Examined& scheme, Findings& findings) {
    const double honest = liar.utility(truth, scheme.honest);
    findings.test(scheme.slot, Property::truthfulness).at_most(best.utility - honest, slack, [&] {
        const Contrast shown(honest, best.utility);
        return Explanation{
            fmt::format("{} {} gains {:.4g} by {} {} times its true {}: its utility rises from {} to {}.", liar.kind(),
                        liar.index, best.utility - honest, liar.is_buyer() ? "bidding" : "asking", best.factor,
                        liar.is_buyer() ? "values" : "cost", shown.first, shown.second),
            lie_outcomes(fmt::format("{} {}", liar.kind(), liar.index), liar.is_buyer() ? "values" : "cost", honest,
                         best)};
    });
}

/// The built-in schemes share each lie's sorted book.
void lie_to_built_in(Clearing& clearing, const std::vector<Examined>& schemes, Findings& findings) {
    const Context& context = clearing.context;
    const Book& truth = clearing.truth();
    LyingBook lying(truth);
    for (const Player liar : players_with_a_stake(truth)) {
        const std::vector<Lie> best = find_best_lies(
            lie_factors, count_of(schemes), context.stop,
            [&](double factor) { clearing.report(lying.scale(liar, factor)); },
            [&](int i) { return liar.utility(truth, clearing.clear_checked(context.scheme(schemes[i].slot))); });
        for (int i = 0; i < count_of(schemes); ++i) {
            judge_lie(truth, liar, best[i], schemes[i], findings);
        }
    }
    clearing.report(truth);
}

void lie_to_users(Clearing& clearing, const Examined& examined, Findings& findings) {
    const SchemeEntry& scheme = clearing.context.scheme(examined.slot);
    const Book& truth = clearing.truth();
    const std::vector<Player> liars = players_with_a_stake(truth);
    const int factors = count_of(lie_factors);
    const int lies = count_of(liars) * factors;
    const int at_once = lies_at_once(scheme.info.batch, 8.0 * truth.uav_count * truth.server_count);
    std::vector<double> utilities;
    for (int first = 0; first < lies; first += at_once) {
        check_stop(clearing.context.stop);
        const int count = min(at_once, lies - first);
        clearing.showing.clear();
        for (int lie = first; lie < first + count; ++lie) {
            clearing.showing.add(truth, liars[lie / factors], lie_factors.at(lie % factors));
        }
        for (const Trades& trades : clearing.showing.decide(*scheme.open(clearing.seats(count)))) {
            scheme.require_feasible(clearing.flaw(scheme, trades));
            utilities.push_back(liars[utilities.size() / factors].utility(truth, trades));
        }
    }
    for (int i = 0; i < count_of(liars); ++i) {
        judge_lie(truth, liars[i], best_lie(lie_factors, row(utilities.data(), i, factors)), examined, findings);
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
    std::vector<Examined> built_in;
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
        // The bids of a scheme that inflates them are false by definition.
        if (scheme.rule.inflates || !findings.wants_any(Property::truthfulness)) {
            continue;
        }
        findings.test(slot, Property::truthfulness);
        if (scheme.is_users()) {
            lie_to_users(clearing, {slot, trades}, findings);
        } else {
            built_in.push_back({slot, trades});
        }
    }
    if (!built_in.empty()) {
        lie_to_built_in(clearing, built_in, findings);
    }
}

}  // namespace skybid::double_auction
