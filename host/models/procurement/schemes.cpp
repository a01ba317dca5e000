#include "host/models/procurement/schemes.hpp"

#include <algorithm>

namespace skybid::procurement {

std::vector<SchemeEntry> declared_schemes() {
    using Markup = GreedyAuction::Markup;
    return {
        {{"ptero", Origin::paper, "The least price for each fresh task wins, marked up by the energy spent so far"},
         {[](SlotAuction& a, const Round& round) { a.greedy_.clear_by_price(round, Markup::battery, a.wins_); }}},
        {{"greedy", Origin::baseline, "The same with no markup"},
         {[](SlotAuction& a, const Round& round) { a.greedy_.clear_by_price(round, Markup::nothing, a.wins_); }}},
        {{"apricing", Origin::baseline, "The same, marked up by what the energy could earn later"},
         {[](SlotAuction& a, const Round& round) { a.greedy_.clear_by_price(round, Markup::opportunity, a.wins_); }}},
        {{"odsh", Origin::baseline, "The shortest flight wins, whatever its price"},
         {.clear = [](SlotAuction& a, const Round& round) { a.greedy_.clear_odsh(round, a.wins_); }, .pays = false}},
        {{"trac", Origin::baseline, "The least price for each member wins, fresh or not"},
         {.clear = [](SlotAuction& a, const Round& round) { a.greedy_.clear_trac(round, a.wins_); }, .pays = false}},
        {{"truthful", Origin::ours, "UAVs take turns by rising price, and are paid by Myerson's rule"},
         {[](SlotAuction& a, const Round& round) { a.truthful_.clear(round, a.wins_); }}},
        {{"optimal", Origin::benchmark, "With one slot the exact optimum; with more, a lower bound for ptero"},
         {.clear = [](SlotAuction& a, const Round& round) { a.clear_optimally(round); },
          .pays = false,
          .is_optimum = true}},
    };
}

Clearing::Clearing(const Context& its_context, const Store& store) : context(its_context), store_(store) {
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        const SchemeEntry* flown = is_bound(slot) ? &context.scheme_named("ptero") : &context.scheme(slot);
        const auto known =
            std::find_if(fleets_.begin(), fleets_.end(), [&](const FleetRule& fleet) { return fleet.scheme == flown; });
        fleet_of_.push_back(static_cast<int>(known - fleets_.begin()));
        if (known == fleets_.end()) {
            fleets_.push_back({flown});
        }
        if (is_bound(slot)) {
            bounded_fleet_ = fleet_of_.back();
        }
    }
}

void Clearing::start(int count) {
    count_ = count;
    simulated_ = false;
}

void Clearing::simulate() {
    if (simulated_) {
        return;
    }
    if (!simulation_) {
        simulation_ = std::make_unique<Simulation>(context, store_.stream(), store_.community(0), store_.for_kernels(),
                                                   store_.capacity(), fleets_);
    }
    accounts_.resize(count_ * fleets_.size());
    programmes_.resize(bounded_fleet_ == none ? 0 : count_);
    std::for_each(accounts_.begin(), accounts_.end(), std::mem_fn(&Account::reset));
    std::for_each(programmes_.begin(), programmes_.end(), std::mem_fn(&Programme::clear));
    simulation_->run(count_, [&](const Cleared& cleared) {
        accounts_[cleared.community * fleets_.size() + cleared.fleet].add(cleared);
        if (cleared.fleet == bounded_fleet_) {
            programmes_[cleared.community].add(cleared.round);
        }
    });
    simulated_ = true;
}

const Account& Clearing::account(int slot) {
    simulate();
    return accounts_[index_ * fleets_.size() + fleet_of_[slot]];
}

double Clearing::bound() {
    SKYBID_EXPECT(bounded_fleet_ != none);
    simulate();
    return programmes_[index_].solve_relaxed(context.stop).value_or(undefined);
}

}  // namespace skybid::procurement
