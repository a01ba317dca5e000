#include "host/base/format.hpp"
#include "host/models/procurement/schemes.hpp"

namespace skybid::procurement {
namespace {

constexpr const char* bibtex = R"(@inproceedings{procurement,
  author = {R. Zhou and R. Zhang and Y. Wang and H. Tan and K. He},
  title = {Online Incentive Mechanism for Task Offloading with Privacy-Preserving in {UAV}-assisted Mobile Edge Computing},
  booktitle = {Proc. ACM MobiHoc},
  year = {2022},
  doi = {10.1145/3492866.3549715}
}
)";

ModelInfo describe() {
    return {
        .name = "procurement",
        .summary = "An overloaded base station hires UAVs, slot by slot, in an online auction",
        .citation =
            "R. Zhou, R. Zhang, Y. Wang, H. Tan and K. He, \"Online Incentive Mechanism for Task Offloading with "
            "Privacy-Preserving in UAV-assisted Mobile Edge Computing\", MobiHoc, 2022, doi:10.1145/3492866.3549715",
        .bibtex = bibtex,
        .metrics = declared_metrics(),
        .headline = "social_cost",
        .undefined_reason = "the solver did not prove its optimum",
        .series = declared_series(),
        .step = "slot",
        .properties = declared_properties(),
        .market_lists = {{"slots"}, {"uavs", {{"slots/*/unit_costs"}, {"slots/*/unit_bids"}}}, {"slots/*/tasks"}},
        .data = DataKind::trace,
        .kernel_checks = {Node::Table{{"slots", 2}, {"uavs", 4}, {"cost_distribution", "normal"}},
                          Node::Table{{"slots", 1},
                                      {"uavs", 2},
                                      {"users", 70},
                                      {"active_share", 1},
                                      {"max_bids", 40},
                                      {"cost_distribution", "exponential"}},
                          Node::Table{{"slots", 1}, {"uavs", 1}, {"users", 130}, {"active_share", 0.3}},
                          Node::Table{{"slots", 1}, {"uavs", 1}, {"users", 260}, {"active_share", 0.15}}},
        .default_trials = 1000,
        .default_audit_trials = 20,
        .requirements = declared_requirements()};
}

Shape shape_of(const Context& context, const Sizes& sizes) {
    const Parameters& parameters = context.parameters;
    const double slots = sizes.slots;
    const double tasks = sizes.task_capacity;
    const bool solves = context.any_rule(&Rule::is_optimum);
    const double programme_bytes =
        solves ? 400 * slots * (tasks + sizes.uavs * min<double>(parameters.rules.max_bids, 4 * tasks)) : 0;
    Shape shape{.block_trials = block_within(3e6, slots * (tasks + 4 * sizes.uavs) * tasks, 64),
                .bytes_per_trial = slots * (24 * tasks + 4 * sizes.uavs + 200) +
                                   Casa::bytes_per_community(parameters.rules, sizes, context.scheme_count()) +
                                   programme_bytes,
                .steps = sizes.slots,
                .slow_schemes = sizes.slots > 1 ? Names{"optimal"} : Names{}};
    if (sizes.uavs > 0 && parameters.rules.budget_j(sizes.largest_battery_wh, sizes.slots) <= 0) {
        shape.warnings.push_back(fmt::format(
            "no battery can last {}: hovering takes {:.4g} Wh and the largest holds {:.4g}, so every "
            "task goes to the cloud",
            counted(slots, "slot"), slots * parameters.rules.hover_j_per_slot / 3600, sizes.largest_battery_wh));
    }
    if (const auto warning =
            context.data ? TracedUsers(context.data, parameters).warning(context.seed) : std::nullopt) {
        shape.warnings.push_back(*warning);
    }
    return shape;
}

Node sketch_riders(const Context& context) {
    return TracedUsers(context.data, context.parameters).sketch(context.seed);
}

}  // namespace

std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes) {
    return std::make_shared<ModelOf<ModelParts>>(ModelParts{
        describe(), read_parameters, with_users_schemes(declared_schemes(), user_schemes), drawn_sizes, given_sizes,
        shape_of, declare_fields, nullptr, audit, outcome, pictures, sketch_riders, nullptr, make_episodes});
}

}  // namespace skybid::procurement
