#include "host/models/procurement/batch.hpp"

#include <algorithm>
#include <functional>

#include "host/models/procurement/audit.hpp"
#include "host/models/procurement/market_file.hpp"
#include "host/models/procurement/pictures.hpp"

namespace skybid::procurement {

ProcurementBatch::ProcurementBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes,
                                   int capacity)
    : setup_(setup),
      parameters_(read_with(read_parameters, setup.parameters)),
      stream_(stream),
      capacity_(capacity),
      replay_{parameters_, user_schemes, stream.device().instructions, setup.stop},
      markets_(stream, sizes, capacity, setup.data != nullptr) {
    if (setup.data) {
        trace_.emplace(setup.data, parameters_);
    }
    for (int slot = 0; slot < count_of(setup.schemes); ++slot) {
        const auto known = std::find_if(fleets_.begin(), fleets_.end(),
                                        [&](const FleetRule& fleet) { return fleet.scheme == flown_scheme(slot); });
        fleet_of_.push_back(static_cast<int>(known - fleets_.begin()));
        if (known == fleets_.end()) {
            fleets_.push_back({flown_scheme(slot)});
        }
        bounded_fleet_ = is_bound(slot) ? fleet_of_.back() : bounded_fleet_;
    }
}

void ProcurementBatch::place(const Community& community) { markets_.place(community); }

void ProcurementBatch::start(u64 first_trial, int count) {
    const BatchRandom random{setup_.seed, first_trial};
    for (int index = 0; trace_ && index < count; ++index) {
        trace_->fill(random[index], markets_.traced(index));
    }
    markets_.draw(parameters_, random, count);
    count_ = count;
    simulated_ = false;
}

/// Left until the first trial is measured, since an audit replays each market its own way.
void ProcurementBatch::simulate() {
    if (!simulation_) {
        simulation_ = std::make_unique<Simulation>(stream_, parameters_, markets_, capacity_, fleets_,
                                                   replay_.user_schemes, setup_.stop);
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

void ProcurementBatch::measure(int index, Row& row) {
    if (!simulated_) {
        simulate();
    }
    for (int slot = 0; slot < count_of(setup_.schemes); ++slot) {
        const Account& account = accounts_[index * fleets_.size() + fleet_of_[slot]];
        if (is_bound(slot)) {
            row.set_metrics(slot, {programmes_[index].solve_relaxed(setup_.stop).value_or(undefined)});
            continue;
        }
        account.report_metrics(Auctioneer::pays(setup_.schemes[slot]), row, slot);
        if (setup_.schemes[slot] != Auctioneer::optimal()) {
            account.report_series(row, slot);
        }
    }
}

void ProcurementBatch::audit(int index, Findings& findings) {
    audit_market(setup_, replay_, markets_.community(index), findings);
}

Node ProcurementBatch::market(int index) { return market_node(markets_.community(index)); }

Node ProcurementBatch::outcome(int index, int slot) {
    if (is_bound(slot)) {
        return Node::Table{};
    }
    Node::List slots;
    replay_(markets_.community(index), {{setup_.schemes[slot]}},
            [&](const Cleared& cleared) { slots.push_back(winners_node(cleared)); });
    return Node::Table{{"slots", slots}};
}

std::vector<Plot> ProcurementBatch::pictures(int index, int slot) {
    return is_bound(slot) ? std::vector<Plot>()
                          : draw_pictures(replay_, markets_.community(index), setup_.schemes[slot]);
}

}  // namespace skybid::procurement
