#include "examples/sealed_bid/model.hpp"
#include "host/engine/lies.hpp"

namespace skybid::sealed_bid {

std::vector<PropertyInfo> declared_properties() {
    return {{"individual_rationality", "bidders", "lost"}, {"truthfulness", "bidders", "gained"}};
}

void audit(Clearing& clearing, Findings& findings) {
    enum class Property { individual_rationality, truthfulness };
    const Context& context = clearing.context;
    for (int bidder = 0; bidder < count_of(clearing.values); ++bidder) {
        const auto tell = [&](double factor) {
            clearing.reports[bidder] = static_cast<float>(factor * clearing.values[bidder]);
        };
        const auto utility = [&](int slot) { return clearing.utility(bidder, clearing.clear(slot)); };
        const std::vector<Lie> best = find_best_lies(std::array{0.5, 0.8, 0.95, 1.05, 1.25, 2.0},
                                                     context.scheme_count(), context.stop, tell, utility);
        for (int slot = 0; slot < context.scheme_count(); ++slot) {
            const double honest = utility(slot);
            findings.test(slot, Property::individual_rationality).at_most(-honest, 0, [&] {
                return fmt::format("bidder {} loses {:.4g}.", bidder, -honest);
            });
            findings.test(slot, Property::truthfulness).at_most(best[slot].utility - honest, 0, [&] {
                return fmt::format("bidder {} gains by reporting {} times its value.", bidder, best[slot].factor);
            });
        }
    }
}

}  // namespace skybid::sealed_bid
