#include "host/models/stackelberg/community.hpp"

#include <set>

#include "host/radio/link_fields.hpp"

namespace skybid::stackelberg {
namespace {

constexpr int max_label = std::numeric_limits<int>::max();

}  // namespace

Sizes drawn_sizes(const Context& context) {
    return {context.parameters.uavs, context.parameters.users, context.parameters.cluster_capacity(),
            context.parameters.radio.chances()};
}

Sizes given_sizes(const Context& context, const Node& market) {
    const std::span<const Node> users = items_in(market, "users", max_users);
    std::set<double> labels;
    for (const Node& user : users) {
        labels.insert(number_in(user, "cluster", {0, max_label}));
    }
    return {count_of(items_in(market, "uavs", max_uavs)), count_of(users), count_of(labels),
            context.parameters.radio.chances()};
}

void declare_fields(Fields& fields, Community community) {
    fields.records("uavs", community.sizes.uavs, {0, max_uavs}, [&](Fields& record, int j) {
        Uav& uav = community.uavs[j];
        record.position(uav.position.x, uav.position.y);
        record.real("bandwidth_mhz", uav.bandwidth_mhz, capacity_bounds);
        record.real("compute_ghz", uav.compute_ghz, capacity_bounds);
        record.real("random_pick", uav.random_pick, {0, 1});
    });
    fields.records("users", community.sizes.users, {0, max_users}, [&](Fields& record, int i) {
        User& user = community.users[i];
        record.position(user.position.x, user.position.y);
        record.real("task_mbit", user.task_mbit, task_bounds);
        record.real("cycles_per_bit", user.cycles_per_bit, cycles_bounds);
        record.real("upload_deadline_s", user.upload_deadline_s, deadline_bounds);
        record.real("compute_deadline_s", user.compute_deadline_s, deadline_bounds);
        record.real("upload_value_coins", user.upload_value_coins, value_bounds);
        record.real("compute_value_coins", user.compute_value_coins, value_bounds);
        record.whole("cluster", community.labels[i], {0, max_label});
        declare_links(record, community.draws, i, 1);
    });
    fields.seed("genetic_seed", *community.genetic_seed);
    fields.seed("consensus_seed", *community.consensus_seed);
}

}  // namespace skybid::stackelberg
