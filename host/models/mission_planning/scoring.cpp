#include "host/models/mission_planning/scoring.hpp"

#include <algorithm>

#include "kernels/core/launch.hpp"

namespace skybid::mission_planning {

Scoring::Scoring(const Context& context, const Store& store, const Sheet& sheet)
    : context_(context),
      store_(store),
      sheet_(sheet),
      planner_(sheet.stream(), context.parameters.search, store.for_kernels().sizes.most_devices),
      host_planner_(sheet.host(), context.parameters.search, store.for_kernels().sizes.most_devices),
      plans_{store.for_kernels_on(sheet.stream())},
      matching_{plans_.markets, sheet.rows()} {
    // The longest searches come first, so that none is left to run on alone at the end.
    for (const Variant variant : {Variant::fixed_time, Variant::full_offload, Variant::joint}) {
        const auto needs_it = [&](const SchemeEntry* scheme) {
            return scheme->rule.variant == variant && is_planned_by_kernels(context.parameters, scheme->rule);
        };
        if (std::any_of(context.schemes.begin(), context.schemes.end(), needs_it)) {
            plans_.variants[plans_.variants_wanted++] = variant;
        }
    }
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        if (const SchemeEntry& scheme = context.scheme(slot); is_scored_by_kernels(context.parameters, scheme)) {
            matching_.methods[method_count_++] = {scheme.rule.variant, scheme.rule.pairing, slot};
        }
    }
}

void Scoring::plan_the_rest_on_host(PlanList plans) {
    const Prospect* on_device = plans.markets.prospects;
    store_.fetch(plans.communities);
    sheet_.stream().wait();
    plans.markets = store_.community(0);
    for (i64 plan = 0; plan < plans.count(); ++plan) {
        if (plans[plan].prospect.status == Prospect::Status::open) {
            host_planner_.plan(plans);
            return store_.upload(plans.communities, on_device);
        }
    }
}

void Scoring::clear(int count) {
    plans_.communities = matching_.communities = count;
    planner_.plan(plans_);
    if (!planner_.fits_all()) {
        plan_the_rest_on_host(plans_);
    }
    launch<Teams::lanes>(sheet_.stream(), count * method_count_, matching_);
}

void Scoring::start(int count) {
    if (sheet_.is_on_device()) {
        clear(count);
    }
    if (!sheet_.is_on_device() || leaves_some()) {
        store_.fetch(count);
    }
}

void Scoring::finish(int count) {
    if (!sheet_.is_on_device()) {
        clear(count);
    }
}

}  // namespace skybid::mission_planning
