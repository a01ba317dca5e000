#include "host/models/stackelberg/schemes.hpp"

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::stackelberg {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"dara", "DARA", Origin::paper,
          "UAVs propose by their gain, and each cluster at once takes the best for its users"},
         {Method::dara}},
        {{"rsa", "RSA", Origin::baseline, "Each UAV takes a random cluster"}, {Method::rsa}},
        {{"rsfp", "RSFP", Origin::baseline, "Random clusters, at fixed prices"}, {Method::rsfp}},
        {{"sfa", "SFA", Origin::baseline, "As dara, but a cluster goes to the UAV that earns most"}, {Method::sfa}},
        {{"gaa", "GAA", Origin::baseline, "Clusters in turn take the UAV that costs them least"}, {Method::gaa}},
        {{"stable", "Stable", Origin::ours, "Deferred acceptance among the pairs in which both gain"},
         {Method::stable}},
        {{"optimal", "Optimal", Origin::benchmark, "The matching of greatest welfare at these offers"},
         {Method::optimal}},
    };
}

void Clearing::report(const Priced& priced) {
    priced_ = priced;
    repricing_ = nullptr;
    for (Quoted& known : tables_) {
        known.table.reset();
    }
}

OfferTable& Clearing::quoted(Prices prices) {
    Quoted& known = tables_.at(static_cast<int>(prices));
    if (known.table) {
        return *known.table;
    }
    OfferTable& table = known.table.emplace(known.memory.lay_out<OfferTable>(priced_.community.sizes));
    vectorised(context.instructions, [&] {
        CpuTeam team;
        table.quote(team, costs, priced_, prices);
    });
    return table;
}

const Pairs& Clearing::match(const SchemeEntry& scheme) {
    if (!scheme.is_users()) {
        return pairing.match(scheme.rule.method, table(scheme).market());
    }
    showing.clear();
    show();
    return adopt(scheme, showing.decide(*scheme.open(seats(1)))[0]);
}

const Pairs& Clearing::adopt(const SchemeEntry& scheme, const full::Decision& decision) {
    scheme.require_feasible(flaw_in(decision, quoted(Prices::searched).market()));
    repricing_ = nullptr;
    if (!decision.prices.empty()) {
        repricing_ = &scheme;
        tables_[static_cast<int>(Prices::own)].table.reset();
        quoted(Prices::own).reprice(costs, priced_, decision.prices);
    }
    return decision.clusters;
}

Settlement Clearing::settle(const SchemeEntry& scheme, const Pairs& pairs) {
    SKYBID_EXPECT(flaw_in(pairs, table(scheme).market()).empty());
    CpuTeam team;
    auto settlement = settlement_memory_.lay_out<Settlement>(priced_.community.sizes);
    settlement.settle(team, priced_, table(scheme), pairs.data());
    return settlement;
}

void Clearing::score(int slot, const full::Decision& decision, Row row) {
    const SchemeEntry& scheme = context.scheme(slot);
    const Settlement settlement = settle(scheme, adopt(scheme, decision));
    const Cleared cleared{costs, priced_, table(scheme), settlement};
    const Matchmaker matchmaker = pairing.matchmaker(cleared.table.market());
    const auto scorer = scorer_memory_.lay_out<Scorer>(priced_.generations);
    vectorised(context.instructions, [&] {
        CpuTeam team;
        scorer.score(team, cleared, matchmaker, prices(scheme), row, slot);
    });
}

}  // namespace skybid::stackelberg
