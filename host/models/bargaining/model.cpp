#include "host/models/bargaining/schemes.hpp"

namespace skybid::bargaining {
namespace {

constexpr const char* bibtex = R"(@inproceedings{bargaining,
  author = {Z. Sun and G. Sun and L. He and F. Mei and S. Liang and Y. Liu},
  title = {A Two Time-Scale Joint Optimization Approach for {UAV}-assisted {MEC}},
  booktitle = {Proc. IEEE INFOCOM},
  year = {2024},
  doi = {10.1109/INFOCOM52122.2024.10621095}
}
)";

ModelInfo describe() {
    return {
        .name = "bargaining",
        .summary = "Moving users' tasks negotiate with a station and UAVs, which fly to serve them",
        .citation =
            "Z. Sun, G. Sun, L. He, F. Mei, S. Liang and Y. Liu, \"A Two Time-Scale Joint Optimization Approach for "
            "UAV-assisted MEC\", IEEE INFOCOM, 2024, doi:10.1109/INFOCOM52122.2024.10621095, with defaults from its "
            "journal version, IEEE Transactions on Mobile Computing 24(4), 2025, doi:10.1109/TMC.2024.3505155",
        .bibtex = bibtex,
        .metrics = declared_metrics(),
        .headline = "system_utility",
        .undefined_reason = "the search of a slot passed its limit of 1,000,000 nodes",
        .series = declared_series(),
        .step = "slot",
        .properties = declared_properties(),
        .market_lists = {{.path = "slots", .mentions = {"tasks/*/slot"}},
                         {"tasks"},
                         {.path = "users", .mentions = {"tasks/*/user"}},
                         {"uavs", {{"tasks/*/los_fading", 1}, {"tasks/*/nlos_fading", 1}, {"tasks/*/sight_draws"}}},
                         {"users/*/path_m"}},
        .data = DataKind::trace,
        .kernel_checks =
            {Node::Table{
                 {"slots", 9}, {"epoch_slots", 3}, {"area_m", 50}, {"task_probability", 0.2}, {"negotiation_steps", 2}},
             Node::Table{{"slots", 3}, {"users", 35}, {"uavs", 0}, {"local_first", false}, {"negotiation_steps", 1}},
             Node::Table{{"slots", 4},
                         {"epoch_slots", 2},
                         {"users", 8},
                         {"area_m", 30},
                         {"task_probability", 0.3},
                         {"negotiation_steps", 1},
                         {"channel", "umi_av"},
                         {"fading", "rician"},
                         {"shadowing", "standard"},
                         {"frequency", "per_core"},
                         {"shares", "printed"}}},
        .default_trials = 1000,
        .default_audit_trials = 20,
        .requirements = declared_requirements()};
}

Shape shape_of(const Context& context, const Sizes& sizes) {
    static_cast<void>(trace_of(context));
    // Large trials fill the lanes by themselves, and smaller groups of them stop sooner when asked.
    const double cost = (sizes.task_capacity + sizes.slots) * sizes.servers;
    return {.block_trials = block_within(1e6, cost, 64),
            .bytes_per_trial = Store::bytes_per_community(context, sizes),
            .cpu_batch = block_within(1e6, cost, cpu_group_size),
            .steps = sizes.slots,
            .warnings = context.parameters.radio.warnings(context.parameters.rules.altitude_m,
                                                          context.parameters.rules.carrier_ghz, FarEnd::ground)};
}

Node sketch_movers(const Context& context) {
    const Parameters& parameters = context.parameters;
    std::vector<Path> paths(parameters.users);
    for (int user = 0; user < parameters.users; ++user) {
        paths[user] =
            traced_path(*trace_of(context), parameters.rules, {context.seed, 0}, user, drawn_sizes(context).epochs);
    }
    return sketch_trace(*context.data, {parameters.laws.area_m, parameters.laws.area_m}, paths);
}

}  // namespace

std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes) {
    return std::make_shared<ModelOf<ModelParts>>(ModelParts{
        describe(), read_parameters, with_users_schemes(declared_schemes(), user_schemes), drawn_sizes, given_sizes,
        shape_of, declare_fields, nullptr, audit, outcome, pictures, sketch_movers, nullptr, make_episodes});
}

}  // namespace skybid::bargaining
