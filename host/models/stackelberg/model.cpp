#include "host/models/stackelberg/schemes.hpp"

namespace skybid::stackelberg {
namespace {

constexpr const char* bibtex = R"(@article{stackelberg,
  author = {R. Xu and Z. Chang and X. Zhang and T. H{\"a}m{\"a}l{\"a}inen},
  title = {Blockchain-Based Resource Trading in Multi-{UAV} Edge Computing System},
  journal = {IEEE Internet of Things Journal},
  year = {2024},
  doi = {10.1109/JIOT.2024.3375918}
}
)";

ModelInfo describe() {
    return {.name = "stackelberg",
            .summary = "UAVs price bandwidth and compute for clusters of users, and mine with the rest",
            .citation =
                "R. Xu, Z. Chang, X. Zhang and T. Hämäläinen, \"Blockchain-Based Resource Trading in Multi-UAV Edge "
                "Computing System\", IEEE Internet of Things Journal, 2024, doi:10.1109/JIOT.2024.3375918",
            .bibtex = bibtex,
            .metrics = ledger::with_consensus_metrics(declared_metrics()),
            .headline = "social_welfare",
            .series = declared_series(),
            .step = "generation",
            .properties = declared_properties(),
            .data = DataKind::places,
            .kernel_checks = {Node::Table{{"uavs", 2}, {"users", 12}, {"generations", 6}, {"consensus", true}},
                              Node::Table{
                                  {"uavs", 1}, {"users", 35}, {"clusters", 2}, {"population", 70}, {"generations", 3}},
                              Node::Table{{"uavs", 2}, {"users", 7}, {"pricing", "exact"}, {"demand", "rational"}},
                              Node::Table{{"uavs", 1},
                                          {"users", 6},
                                          {"generations", 3},
                                          {"channel", "urban"},
                                          {"fading", "rayleigh"},
                                          {"roulette", "raw"},
                                          {"replacement", "weak"}}},
            .default_trials = 10'000,
            .default_audit_trials = 300,
            .requirements = declared_requirements()};
}

Shape shape_of(const Context& context, const Sizes& sizes) {
    const Parameters& parameters = context.parameters;
    if (context.data) {
        require_places(*context.data, sizes.users, "users");
    }
    return {.block_trials = block_within(1.2e8, sizes.pairs() * pair_cost(parameters, sizes), 64),
            .bytes_per_trial = 24.0 * sizes.uavs * sizes.users +
                               (250.0 + 4.0 * parameters.series_steps()) * sizes.pairs() + 200.0 * sizes.users +
                               60.0 * sizes.uavs,
            .metrics = parameters.consensus.nodes.enabled ? 0 : count_of(declared_metrics()),
            .steps = parameters.series_steps(),
            .warnings = parameters.radio.warnings(parameters.altitude_m, parameters.carrier_ghz, FarEnd::ground)};
}

Node sketch_sites(const Context& context) {
    return Neighbourhoods(context.data, context.parameters.users)
        .sketch(TrialRandom{context.seed, 0}.words(Purpose::centre, 0).a);
}

}  // namespace

std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes) {
    return std::make_shared<ModelOf<ModelParts>>(ModelParts{
        describe(), read_parameters, with_users_schemes(declared_schemes(), user_schemes), drawn_sizes, given_sizes,
        shape_of, declare_fields, measure, audit, outcome, pictures, sketch_sites, make_contract});
}

}  // namespace skybid::stackelberg
