#include "host/models/double_auction/schemes.hpp"
#include "kernels/double_auction/draw.hpp"

namespace skybid::double_auction {
namespace {

constexpr const char* bibtex = R"(@article{double_auction,
  author = {M. Wei and K. Xu},
  title = {Multi-Task Matching Mechanism Design for {UAV}-Assisted {MEC} Network With Blockchain},
  journal = {IEEE Access},
  year = {2023},
  doi = {10.1109/ACCESS.2023.3332822}
}
)";

ModelInfo describe() {
    return {
        .name = "double_auction",
        .summary = "UAVs buy computing from edge servers in a double auction",
        .citation =
            "M. Wei and K. Xu, \"Multi-Task Matching Mechanism Design for UAV-Assisted MEC Network With "
            "Blockchain\", IEEE Access, 2023, doi:10.1109/ACCESS.2023.3332822",
        .bibtex = bibtex,
        .metrics = ledger::with_consensus_metrics(declared_metrics()),
        .headline = "social_welfare",
        .properties = declared_properties(),
        .market_lists =
            {{.path = "task_types", .mentions = {"uavs/*/tasks/*", "servers/*/idle_apps/*"}},
             {"uavs"},
             {"servers",
              {{"uavs/*/bids"}, {"uavs/*/sight_draws"}, {"uavs/*/shadowing_draws"}, {"uavs/*/fading_draws"}}}},
        .data = DataKind::places,
        .kernel_checks =
            {Node::Table{}, Node::Table{{"minute", 0}, {"servers", 37}, {"task_types", 7}, {"consensus", true}},
             Node::Table{{"uavs", 130}, {"servers", 2}}, Node::Table{{"uavs", 11}, {"servers", 131}},
             Node::Table{{"uavs", 7}, {"servers", 6}, {"channel", "urban"}, {"fading", "nakagami"}},
             Node::Table{
                 {"uavs", 6}, {"servers", 7}, {"channel", "umi_av"}, {"fading", "rician"}, {"shadowing", "standard"}}},
        .default_trials = 100'000,
        .default_audit_trials = 1000,
        .requirements = declared_requirements(),
        .budget = Budget{"auctioneer_surplus",
                         {"buyer_utility", "seller_utility", "social_welfare", "system_utility"},
                         "gains_from_trade"}};
}

Shape shape_of(const Context& context, const Sizes& sizes) {
    if (context.data) {
        require_places(*context.data, sizes.servers, "servers");
    }
    return {.block_trials = block_within(500'000, static_cast<double>(sizes.links()) * sizes.task_types, 256),
            .bytes_per_trial = Store::bytes_per_community(sizes),
            .metrics = context.parameters.consensus.nodes.enabled ? 0 : count_of(declared_metrics()),
            .warnings = context.parameters.radio.warnings(context.parameters.altitude_m, context.parameters.carrier_ghz,
                                                          FarEnd::mast)};
}

Node sketch_sites(const Context& context) {
    return Neighbourhoods(context.data, context.parameters.servers)
        .sketch(TrialRandom{context.seed, 0}.words(Purpose::centre, 0).a);
}

}  // namespace

std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes) {
    return std::make_shared<ModelOf<ModelParts>>(ModelParts{
        describe(), read_parameters, with_users_schemes(declared_schemes(), user_schemes), drawn_sizes, given_sizes,
        shape_of, declare_fields, measure, audit, outcome, pictures, sketch_sites, make_contract});
}

}  // namespace skybid::double_auction
