#include <algorithm>

#include "examples/sealed_bid/model.hpp"

namespace skybid::sealed_bid {
namespace {

/// A tie goes to the first.
int highest(std::span<const float> reports) {
    return static_cast<int>(std::max_element(reports.begin(), reports.end()) - reports.begin());
}

Sale sell_above(std::span<const float> reports, double reserve) {
    Sale sale{highest(reports), reserve};
    if (reports[sale.winner] < reserve) {
        return {};
    }
    for (int rival = 0; rival < count_of(reports); ++rival) {
        if (rival != sale.winner) {
            sale.payment = max<double>(sale.payment, reports[rival]);
        }
    }
    return sale;
}

Sale sell_at_own_bid(std::span<const float> reports, const Parameters& /*parameters*/) {
    const int winner = highest(reports);
    return {winner, reports[winner] * (1 - 1.0 / count_of(reports))};
}

}  // namespace

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"second_price", "Second price", Origin::paper, "The highest report wins, and pays the next"},
         [](std::span<const float> reports, const Parameters& /*parameters*/) { return sell_above(reports, 0); }},
        {{"first_price", "First price", Origin::baseline, "The winner pays the equilibrium bid for its reported value"},
         sell_at_own_bid},
        {{"reserve", "Reserve", Origin::benchmark, "A second-price auction with a reserve price"},
         [](std::span<const float> reports, const Parameters& parameters) {
             return sell_above(reports, parameters.reserve);
         }}};
}

}  // namespace skybid::sealed_bid
