#include "host/models/bargaining/schemes.hpp"

#include <algorithm>
#include <utility>

#include "kernels/bargaining/run.hpp"
#include "kernels/core/launch.hpp"

namespace skybid::bargaining {
namespace {

void run_all_slots(Stream& stream, Workspace& states, RunTrials kernel) {
    const int groups = divide_up(kernel.end_community - kernel.first_community, kernel.group_size);
    const double links = static_cast<double>(kernel.group_size) * kernel.capacities.tasks * kernel.markets.servers;
    const double slot_cost = links * (1 + kernel.rules.negotiation_steps / 8.0);
    kernel.states = states.reserve(kernel.state_bytes());
    launch_in_stages(stream, kernel.markets.slots, slot_cost, [&](int first, int slots) {
        kernel.stage = {first, first + slots - 1};
        launch(stream, groups, kernel);
    });
}

}  // namespace

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"tjcct", Origin::paper,
          "Deferred acceptance over the negotiated deals; UAVs fly towards the users whom they serve"},
         Rule::tjcct},
        {{"local", Origin::baseline, "Tasks run only on their users' own cores"}, Rule::local},
        {{"greedy", Origin::baseline, "Each task in turn takes its best option that fits"}, Rule::greedy},
        {{"nearest", Origin::baseline, "Each task tries only the nearest server"}, Rule::nearest},
        {{"game", Origin::baseline, "Best responses, with a server's frequency shared among its choosers"}, Rule::game},
        {{"cooperative", Origin::baseline, "As tjcct, with one new task for a server in a slot, and straight flight"},
         Rule::cooperative},
        {{"optimal", Origin::benchmark,
          "The best assignment within each slot; it is myopic, so no upper bound on a trial"},
         Rule::by_host},
    };
}

Clearing::Clearing(const Context& its_context, Store& store)
    : context(its_context), store_(store), states_(store.arrays().stream()) {
    const Arrays<Community>& arrays = store.arrays();
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        results_.push_back({{arrays.stream(), arrays.capacity(), 1},
                            {arrays.stream(), arrays.capacity(), arrays.for_kernels().slots},
                            std::vector<char>(arrays.capacity(), 1)});
    }
}

void Clearing::start(int count) {
    count_ = count;
    Stream& stream = store_.arrays().stream();
    // A warp takes fewer trials than it has lanes, as their negotiations fill it and more warps hide more latency.
    const int group = min(stream.device().is_gpu() ? 8 : cpu_group_size, count);
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        Results& results = results_[slot];
        results.host_run_due = context.scheme(slot).rule == Rule::by_host;
        if (results.host_run_due) {
            continue;
        }
        run_all_slots(stream, states_,
                      {.markets = store_.arrays().for_kernels(),
                       .rules = context.parameters.rules,
                       .capacities = store_.capacities(),
                       .rule = context.scheme(slot).rule,
                       .first_community = 0,
                       .end_community = count,
                       .group_size = group,
                       .totals = results.totals.data(),
                       .slots = results.slots.data()});
        download(count, results.totals, results.slots);
    }
}

void Clearing::run_on_host(int slot, Interval<int> communities, Watcher* watcher) {
    if (!host_stream_) {
        host_stream_ = open_stream({none, context.instructions}, context.stop);
        host_states_ = std::make_unique<Workspace>(*host_stream_);
    }
    running_ = slot;
    Results& results = results_[slot];
    const int count = communities.high - communities.low + 1;
    std::fill_n(results.complete.begin() + communities.low, count, 1);
    run_all_slots(*host_stream_, *host_states_,
                  {.markets = store_.community(0),
                   .rules = context.parameters.rules,
                   .capacities = store_.capacities(),
                   .rule = context.scheme(slot).rule,
                   .first_community = communities.low,
                   .end_community = communities.high + 1,
                   .group_size = min(cpu_group_size, count),
                   .totals = results.totals.host(),
                   .slots = results.slots.host(),
                   .host = {this, watcher}});
}

Outcome Clearing::outcome(int slot) {
    Results& results = results_[slot];
    if (std::exchange(results.host_run_due, false)) {
        run_on_host(slot, {0, count_ - 1}, nullptr);
    }
    return {*results.totals.host(index_),
            {results.slots.host(index_), results.slots.host(index_ + 1)},
            results.complete[index_] != 0};
}

bool Clearing::replay(int slot, Watcher& watcher) {
    run_on_host(slot, {index_, index_}, &watcher);
    return results_[slot].complete[index_] != 0;
}

void Clearing::decide(int community, const Auction& auction, int slot) {
    check_stop(context.stop);
    const SchemeEntry& scheme = context.scheme(running_);
    char& complete = results_[running_].complete[community];
    try {
        if (scheme.is_users()) {
            decide_by_user(scheme, auction, slot);
        } else if (complete != 0 && !decide_optimally(auction)) {
            complete = 0;
        }
    } catch (SchemeError& error) {
        error.index_in_batch = community;
        throw;
    }
}

void Clearing::decide_by_user(const SchemeEntry& scheme, const Auction& auction, int slot) {
    options_.clear();
    vacancies_.clear();
    for (const Choice& choice : std::span(auction.choices, auction.starts[auction.bidders])) {
        options_.push_back({choice.task, choice.user, choice.server, choice.deal.ghz, choice.deal.price,
                            choice.deal.qoe, choice.deal.revenue});
    }
    for (Room& room : std::span(auction.rooms, auction.servers)) {
        vacancies_.push_back({room.idle, room.free_ghz});
        room.used_ghz = -1e-6F * room.free_ghz;  // The scheme may have added in another order, or in double.
    }
    for (const int option : scheme.call(Market{slot, vacancies_, options_})) {
        const auto bidder =
            static_cast<int>(std::upper_bound(auction.starts, auction.starts + auction.bidders, option) -
                             auction.starts) -
            1;
        const auto require = [&](bool holds, const char* flaw) {
            if (!holds) {
                throw Infeasible(scheme.info, fmt::format("in slot {}, option {} {}", slot, option, flaw));
            }
        };
        require(option >= 0 && option < count_of(options_), "does not exist");
        require(auction.granted[bidder].task == none, "is the second for its task");
        require(auction.fits(auction.choices[option]), "does not fit beside those before it");
        auction.grant(bidder, auction.choices[option]);
    }
}

bool Clearing::decide_optimally(const Auction& auction) {
    const std::vector<int>* best = search_.best_assignment(auction);
    for (int bidder = 0; best != nullptr && bidder < auction.bidders; ++bidder) {
        if ((*best)[bidder] != none) {
            auction.grant(bidder, auction.choices[(*best)[bidder]]);
        }
    }
    return best != nullptr;
}

}  // namespace skybid::bargaining
