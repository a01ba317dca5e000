#include "examples/sealed_bid/model.hpp"

namespace skybid::sealed_bid {
namespace {

constexpr int max_bidders = 1000;

ModelInfo describe() {
    return {
        .name = "sealed_bid",
        .summary = "One item is sold to bidders with uniform values",
        .citation =
            "W. Vickrey, \"Counterspeculation, Auctions, and Competitive Sealed Tenders\", Journal of Finance, 1961",
        .metrics = {{"revenue", "Revenue", "", Better::higher, "The winner's payment"},
                    {"welfare", "Welfare", "", Better::higher, "The winner's value"}},
        .headline = "revenue",
        .properties = declared_properties(),
        .default_trials = 100'000,
        .default_audit_trials = 1000};
}

Parameters read_parameters(ParameterReader& read) {
    return {.bidders = read.integer({"bidders", "Number of bidders", "", "Each with a value from 0 to 1"}, 3,
                                    {1, max_bidders}),
            .reserve = read.number({"reserve", "Reserve price", "", "The least price of the scheme of that name"}, 0.5,
                                   {0, 1})};
}

Sizes drawn_sizes(const Context& context) { return {context.parameters.bidders}; }

Sizes given_sizes(const Context& /*context*/, const Node& market) {
    return {count_of(items_in(market, "bidders", max_bidders))};
}

Shape shape_of(const Context& /*context*/, const Sizes& sizes) {
    return {.block_trials = 1024, .bytes_per_trial = 4.0 * sizes.bidders};
}

void declare_fields(Fields& fields, Community community) {
    fields.records("bidders", community.sizes.bidders, {1, max_bidders}, [&](Fields& bidder, int i) {
        bidder.real("value", community.values[i], {0, 1});
    });
}

void measure(Clearing& clearing, Row row) {
    for (int slot = 0; slot < clearing.context.scheme_count(); ++slot) {
        const Sale sale = clearing.clear(slot);
        row.set_metrics(slot, {sale.payment, sale.winner == none ? 0.0 : clearing.values[sale.winner]});
    }
}

Node outcome(Clearing& clearing, int slot) {
    const Sale sale = clearing.clear(slot);
    return Node::Table{{"winner", sale.winner == none ? Node() : Node(sale.winner)}, {"payment", sale.payment}};
}

}  // namespace

std::shared_ptr<const Model> make_model() {
    using ModelParts = Parts<Context, Sizes, Store, Clearing>;
    return std::make_shared<ModelOf<ModelParts>>(ModelParts{describe(), read_parameters, declared_schemes(),
                                                            drawn_sizes, given_sizes, shape_of, declare_fields, measure,
                                                            audit, outcome});
}

}  // namespace skybid::sealed_bid
