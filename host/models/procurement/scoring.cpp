#include "host/models/procurement/scoring.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::procurement {

Scoring::Scoring(const Context& context, const Store& store, Sheet& sheet)
    : context_(context),
      store_(store),
      sheet_(sheet),
      casa_(store.stream(), context.parameters.rules, store.for_kernels(), store.capacity()) {
    std::vector<FleetRule> watched;
    FleetStore::Plan built_in{0, store.capacity(), false};
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        const SchemeEntry& scheme = context.scheme(slot);
        if (scheme.rule.method == Method::count) {
            const bool is_bound = scheme.rule.is_bound(store.for_kernels().slots);
            watched.push_back({is_bound ? &context.scheme_named("ptero") : &scheme});
            watched_slots_.push_back(slot);
            if (is_bound) {
                bounds_.resize(store.capacity());
            }
        } else {
            kernel_.entrants[built_in.fleets++] = {scheme.rule.method, slot};
            built_in.values_jobs = built_in.values_jobs || scheme.rule.method == Method::apricing;
        }
    }
    if (built_in.fleets > 0) {
        built_in_ = std::make_unique<FleetStore>(store.stream(), sheet.stream(), context.parameters.rules,
                                                 store.for_kernels_on(sheet.stream()), built_in);
    }
    if (!watched.empty()) {
        watched_ = std::make_unique<WatchedFleets>(context, store.stream(), sheet.host(), store.community(0),
                                                   store.capacity(), std::move(watched));
    }
}

void Scoring::clear_built_in(int slot, int count) {
    kernel_.fleets = built_in_->view();
    kernel_.rows = sheet_.rows();
    kernel_.communities = count;
    kernel_.slot = slot;
    launch<Teams::lanes>(sheet_.stream(), kernel_.fleets.lists.fleets * count, kernel_);
    built_in_->send_positions(count);
}

void Scoring::queue_all_slots(int count) {
    const Markets& markets = store_.for_kernels();
    const double tasks = markets.task_capacity;
    const double slot_cost = tasks * (100 * tasks + 20.0 * markets.uavs * casa_.offers_each());
    built_in_->start(count);
    launch_in_stages(store_.stream(), markets.slots, slot_cost, [&](int first, int slots) {
        if (first > 0 && casa_.is_spoilt(count)) {
            return;
        }
        for (int slot = first; slot < first + slots; ++slot) {
            casa_.build_catalogues(slot, count);
            built_in_->make_offers(casa_, slot, count);
            clear_built_in(slot, count);
        }
    });
}

void Scoring::record(const Cleared& cleared, Row row) {
    const int slot = watched_slots_[cleared.fleet];
    const Rule& rule = context_.scheme(slot).rule;
    const Round& round = cleared.round;
    const bool is_last = round.slot + 1 == round.slots;
    if (rule.is_bound(round.slots)) {
        Programme& programme = bounds_[cleared.community];
        programme.add(round);
        if (is_last) {
            row.set_metrics(slot, {programme.solve_relaxed(context_.stop).value_or(undefined)});
            programme.clear();
        }
        return;
    }
    if (!rule.is_optimum) {
        cleared.account.report_step(round.slot, row, slot);
    }
    if (is_last && cleared.wins != nullptr) {
        cleared.account.report_metrics(rule.pays(), row, slot);
    }
}

void Scoring::run_with_host(int count) {
    std::vector<FleetStore*> stores;
    Rows host_rows;
    if (built_in_) {
        stores.push_back(built_in_.get());
        built_in_->start(count);
    }
    if (watched_) {
        stores.push_back(&watched_->store);
        watched_->start(0, count);
        host_rows = sheet_.open_for_host();
    }
    for (int slot = 0; slot < store_.for_kernels().slots; ++slot) {
        wait_for_offers(casa_, stores, slot, count);
        if (built_in_) {
            clear_built_in(slot, count);
        }
        if (watched_) {
            watched_->clear(slot, count,
                            [&](const Cleared& cleared) { record(cleared, host_rows[cleared.community]); });
        }
    }
}

void Scoring::start(int count) {
    if (visits_host()) {
        const Community& all = store_.for_kernels();
        store_.download(count, all.uav_starts, all.battery_wh, all.unit_costs, all.task_counts,
                        all.all_tasks.size_mbit);
    } else {
        queue_all_slots(count);
    }
}

void Scoring::finish(int count) {
    if (visits_host()) {
        run_with_host(count);
        return;
    }
    while (casa_.is_spoilt(count)) {
        casa_.enlarge(context_.scheme_count());
        queue_all_slots(count);
    }
}

}  // namespace skybid::procurement
