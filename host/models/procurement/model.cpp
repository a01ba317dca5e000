#include "host/models/procurement/model.hpp"

#include <algorithm>

#include "host/base/format.hpp"
#include "host/base/memory_limit.hpp"
#include "host/models/procurement/audit.hpp"
#include "host/models/procurement/batch.hpp"
#include "host/models/procurement/market_file.hpp"

namespace skybid::procurement {
namespace {

ModelInfo describe(const UserSchemes& user_schemes) {
    return {
        .name = "procurement",
        .summary = "An overloaded base station hires UAVs, slot by slot, in an online auction",
        .citation =
            "R. Zhou, R. Zhang, Y. Wang, H. Tan and K. He, \"Online Incentive Mechanism for Task Offloading with "
            "Privacy-Preserving in UAV-assisted Mobile Edge Computing\", MobiHoc, 2022, doi:10.1145/3492866.3549715",
        .parameters = declarations_of(read_parameters),
        .schemes = Auctioneer::describe(user_schemes),
        .metrics = declared_metrics(),
        .headline = "social_cost",
        .undefined_reason = "the solver did not prove its optimum",
        .series = declared_series(),
        .step = "slot",
        .properties = declared_properties(),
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
        .default_audit_trials = 20};
}

Sizes sizes_of(const Parameters& parameters) { return {parameters.uavs, parameters.slots, parameters.users}; }

class Procurement final : public Model {
  public:
    explicit Procurement(UserSchemes user_schemes)
        : Model(describe(user_schemes)), user_schemes_(std::move(user_schemes)) {}

    [[nodiscard]] Shape shape(const Setup& setup) const override {
        const Parameters parameters = read_with(read_parameters, setup.parameters);
        Shape shape = shape_of(setup, parameters, sizes_of(parameters), parameters.laws.battery_wh.high);
        if (const auto warning = setup.data ? TracedUsers(setup.data, parameters).warning(setup.seed) : std::nullopt) {
            shape.warnings.push_back(*warning);
        }
        return shape;
    }

    std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const override {
        return std::make_unique<ProcurementBatch>(setup, user_schemes_, stream,
                                                  sizes_of(read_with(read_parameters, setup.parameters)), capacity);
    }

    LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const override {
        const Community community = read_market(market);
        const float largest_wh = community.battery_wh.empty()
                                     ? 0
                                     : *std::max_element(community.battery_wh.begin(), community.battery_wh.end());
        const Shape shape =
            shape_of(setup, read_with(read_parameters, setup.parameters), community.sizes(), largest_wh);
        require_memory(shape.bytes_per_trial, "this market");
        auto batch = std::make_unique<ProcurementBatch>(setup, user_schemes_, stream, community.sizes(), 1);
        batch->place(community);
        return {std::move(batch), shape};
    }

    [[nodiscard]] Node data_sketch(const Setup& setup) const override {
        return TracedUsers(setup.data, read_with(read_parameters, setup.parameters)).sketch(setup.seed);
    }

  private:
    [[nodiscard]] Shape shape_of(const Setup& setup, const Parameters& parameters, Sizes sizes,
                                 double largest_battery_wh) const {
        const double slots = sizes.slots;
        const double tasks = sizes.task_capacity;
        const bool solves =
            std::find(setup.schemes.begin(), setup.schemes.end(), Auctioneer::optimal()) != setup.schemes.end();
        const double programme_bytes =
            solves ? 400 * slots * (tasks + sizes.uavs * min<double>(parameters.max_bids, 4 * tasks)) : 0;
        Shape shape{.block_trials = block_within(3e6, slots * (tasks + 4 * sizes.uavs) * tasks, 64),
                    .bytes_per_trial = slots * (24 * tasks + 4 * sizes.uavs + 200) +
                                       Casa::bytes_per_community(parameters, sizes, count_of(setup.schemes)) +
                                       programme_bytes,
                    .metrics = count_of(info().metrics),
                    .steps = sizes.slots,
                    .slow_schemes = sizes.slots > 1 ? Names{"optimal"} : Names{}};
        if (sizes.uavs > 0 && parameters.budget_j(largest_battery_wh, sizes.slots) <= 0) {
            shape.warnings.push_back(
                fmt::format("no battery can last {}: hovering takes {:.4g} Wh and the largest holds {:.4g}, so every "
                            "task goes to the cloud",
                            counted(slots, "slot"), slots * parameters.hover_j_per_slot / 3600, largest_battery_wh));
        }
        return shape;
    }

    UserSchemes user_schemes_;
};

}  // namespace

std::shared_ptr<const Model> make_model(UserSchemes user_schemes) {
    return std::make_shared<Procurement>(std::move(user_schemes));
}

}  // namespace skybid::procurement
