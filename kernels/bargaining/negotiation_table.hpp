#pragma once

#include "kernels/bargaining/negotiation.hpp"
#include "kernels/core/scratch_table.hpp"

namespace skybid::bargaining {

/// Many trials' negotiations side by side, which fills the lanes that one slot's few could not.
class NegotiationTable {
  public:
    /// Twice its own, for the negotiations that go on.
    static constexpr int columns = 26;

    SKYBID_HD explicit NegotiationTable(ScratchTable memory) : at_(memory) {}

    SKYBID_HD void set(int i, const Terms& t) const {
        at_(gigacycles, i) = t.gigacycles;
        at_(left, i) = t.left_s;
        at_(upload, i) = t.upload_s;
        at_(delay_weight, i) = t.delay_weight;
        at_(radio_cost, i) = t.radio_cost;
        at_(free, i) = at_(ghz, i) = t.free_ghz;
        at_(usd_per_joule, i) = t.usd_per_joule;
        at_(flight, i) = t.flight_j;
        at_(revenue_weight, i) = t.revenue_weight;
    }

    /// After `negotiate`.
    [[nodiscard]] SKYBID_HD Deal deal(int i) const {
        return {at_(ghz, i), at_(price, i), at_(qoe, i), at_(revenue, i)};
    }

    /// Most tasks want all that is free, and every further step would repeat their first. Only the others go on; their
    /// rows are listed in `unsettled`.
    template <class Team>
    SKYBID_HD void negotiate(Team& team, const Negotiator negotiator, int count, int steps, int* unsettled) const {
        find_prices(team, negotiator, count);
        find_demands(team, negotiator, count);
        const int going_on = team.compact(count, unsettled, [&](int i) { return at_(ghz, i) != at_(free, i); });
        const NegotiationTable rest(at_.from(columns / 2));
        team.spread(going_on, [&](int i) {
            rest.set(i, terms(unsettled[i]));
            rest.at_(ghz, i) = at_(ghz, unsettled[i]);
        });
        for (int step = 1; step <= steps && going_on > 0; ++step) {
            rest.find_prices(team, negotiator, going_on);
            rest.find_demands(team, negotiator, step < steps ? going_on : 0);
        }
        team.spread(going_on, [&](int i) {
            at_(ghz, unsettled[i]) = rest.at_(ghz, i);
            at_(price, unsettled[i]) = rest.at_(price, i);
            at_(benefit, unsettled[i]) = rest.at_(benefit, i);
        });
        team.for_each(whole_vectors(count), [&](int i) {
            const Deal done = negotiator.deal(terms(i), at_(ghz, i), at_(price, i), at_(benefit, i));
            at_(qoe, i) = done.qoe;
            at_(revenue, i) = done.revenue;
        });
    }

  private:
    enum Term { gigacycles, left, upload, delay_weight, radio_cost, free, usd_per_joule, flight, revenue_weight };
    enum Result { ghz = revenue_weight + 1, price, benefit, share, qoe = benefit, revenue = share };

    [[nodiscard]] SKYBID_HD Terms terms(int i) const {
        return {at_(gigacycles, i), at_(left, i),          at_(upload, i), at_(delay_weight, i),  at_(radio_cost, i),
                at_(free, i),       at_(usd_per_joule, i), at_(flight, i), at_(revenue_weight, i)};
    }

    template <class Team>
    SKYBID_HD void find_prices(Team& team, const Negotiator& negotiator, int count) const {
        const int rows = whole_vectors(count);
        team.for_each(rows, [&](int i) { at_(benefit, i) = Negotiator::benefit(terms(i), at_(ghz, i)); });
        team.for_each(rows, [&](int i) { at_(share, i) = negotiator.share(terms(i), at_(ghz, i)); });
        team.for_each(rows, [&](int i) {
            at_(price, i) = negotiator.price(terms(i), at_(ghz, i), at_(benefit, i), at_(share, i));
        });
    }

    template <class Team>
    SKYBID_HD void find_demands(Team& team, const Negotiator& negotiator, int count) const {
        team.for_each(whole_vectors(count), [&](int i) { at_(ghz, i) = negotiator.demand(terms(i), at_(price, i)); });
    }

    ScratchTable at_;
};

}  // namespace skybid::bargaining
