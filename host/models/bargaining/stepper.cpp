#include "host/models/bargaining/stepper.hpp"

#include "host/models/bargaining/grants.hpp"
#include "kernels/core/cpu_team.hpp"

namespace skybid::bargaining {
namespace {

/// The part of a slot before its matching.
struct OpenSlot : RunTrials {
    Trial** trials;  ///< It notes where each one lives.

    void operator()(CpuTeam& team, int item) const {
        const Work work = resume(team, item);
        const int slot = stage.low;
        if (slot == 0) {
            begin(team, work);
        }
        for (int g = 0; g < work.count && slot % rules.epoch_slots == 0; ++g) {
            find_uploads(team, work, work.trials[g], slot / rules.epoch_slots,
                         min(markets.slots, slot + rules.epoch_slots));
        }
        negotiate(team, work, {rules, host, work.negotiator, Rule::by_host, slot});
        for (int g = 0; g < work.count; ++g) {
            SlotSteps::gather_choices(work.trials[g], NegotiationTable(work.table), work.ends[g]);
            trials[work.first + g] = &work.trials[g];
        }
    }
};

/// The part after it.
struct CloseSlot : RunTrials {
    const full::Decision* decisions;

    void operator()(CpuTeam& team, int item) const {
        const Work work = resume(team, item);
        const int slot = stage.low;
        for (int g = 0; g < work.count; ++g) {
            close(work, {rules, host, work.negotiator, Rule::by_host, slot}, g);
        }
        if (!ends_epoch(rules, markets, slot)) {
            return;
        }
        const int epoch = slot / rules.epoch_slots;
        plan_steps(team, work, epoch);
        for (int g = 0; g < work.count; ++g) {
            steer(work.trials[g], epoch, decisions[work.first + g]);
        }
        fly(team, work, epoch);
    }

  private:
    void steer(const Trial& trial, int epoch, const full::Decision& decision) const {
        for (int uav = 0; uav < count_of(decision.moves); ++uav) {
            const Leeway leeway = trial.leeway(rules, uav + 1, epoch);
            const Vec2 wish{static_cast<float>(decision.moves[uav][0]), static_cast<float>(decision.moves[uav][1])};
            trial.servers[uav + 1].step = leeway.is_none() ? leeway.straight_step() : leeway.project(wish);
        }
    }
};

}  // namespace

void Stepper::start(int first, int count, Watcher* watcher) {
    const Community markets = store_.community(first);
    trials_.resize(count);
    totals_.resize(count);
    slot_sums_.resize(static_cast<std::size_t>(count) * markets.slots);
    run_ = {.markets = markets,
            .rules = context_.parameters.rules,
            .capacities = store_.capacities(),
            .rule_of = {Rule::by_host},
            .results = {1, markets.slots, totals_.data(), slot_sums_.data()},
            .communities = count,
            .group_size = min(cpu_group_size, count),
            .host = {watcher}};
    run_.states = static_cast<char*>(states_.reserve(run_.groups() * run_.state_bytes()));
}

Showing<SchemeEntry, Shown>& Stepper::open(int slot, Listing listing) {
    run_.stage = {slot, slot};
    launch_on_cpu(stream_, run_.groups(), OpenSlot{run_, trials_.data()});
    showing_.clear();
    for (const Trial* trial : trials_) {
        showing_.add(run_.rules, *trial, slot, listing);
    }
    return showing_;
}

void Stepper::settle(const SchemeInfo& scheme, std::span<const full::Decision> decisions) {
    for (int index = 0; index < count_of(trials_); ++index) {
        in_community(index, [&] { enter_decision(scheme, decisions[index], run_, *trials_[index]); });
    }
    launch_on_cpu(stream_, run_.groups(), CloseSlot{run_, decisions.data()});
}

void Stepper::score(int slot_in_row, Rows rows) {
    for (int index = 0; index < count_of(trials_); ++index) {
        totals_[index] = trials_[index]->totals;
    }
    launch<Teams::lanes>(stream_, count_of(trials_),
                         ScoreTrials{run_.results, run_.rule_of, {slot_in_row}, run_.rules.slot_s, rows});
}

}  // namespace skybid::bargaining
