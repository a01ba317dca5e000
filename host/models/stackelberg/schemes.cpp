#include "host/models/stackelberg/schemes.hpp"

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::stackelberg {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"dara", Origin::paper, "UAVs propose by their gain, and each cluster at once takes the best for its users"},
         {Method::dara}},
        {{"rsa", Origin::baseline, "Each UAV takes a random cluster"}, {Method::rsa}},
        {{"rsfp", Origin::baseline, "Random clusters, at fixed prices"}, {Method::rsfp}},
        {{"sfa", Origin::baseline, "As dara, but a cluster goes to the UAV that earns most"}, {Method::sfa}},
        {{"gaa", Origin::baseline, "Clusters in turn take the UAV that costs them least"}, {Method::gaa}},
        {{"stable", Origin::ours, "Deferred acceptance among the pairs in which both gain"}, {Method::stable}},
        {{"optimal", Origin::benchmark, "The matching of greatest welfare at these offers"}, {Method::optimal}},
    };
}

void Clearing::report(const Priced& priced) {
    priced_ = priced;
    for (Quoted& quoted : tables_) {
        quoted.table.reset();
    }
}

const OfferTable& Clearing::table(const SchemeEntry& scheme) {
    Quoted& quoted = tables_[static_cast<int>(scheme.rule.prices())];
    if (quoted.table) {
        return *quoted.table;
    }
    OfferTable& table = quoted.table.emplace(quoted.memory.lay_out<OfferTable>(priced_.community.sizes));
    vectorised(context.instructions, [&] {
        CpuTeam team;
        table.quote(team, costs, priced_, scheme.rule.prices());
    });
    return table;
}

Settlement Clearing::settle(const SchemeEntry& scheme, HostScratch& memory) {
    return settle(scheme, pairing.match_checked(scheme, table(scheme).market()), memory);
}

Settlement Clearing::settle(const SchemeEntry& scheme, const Pairs& pairs, HostScratch& memory) {
    SKYBID_EXPECT(flaw_in(pairs, table(scheme).market()).empty());
    CpuTeam team;
    auto settlement = memory.lay_out<Settlement>(priced_.community.sizes);
    settlement.settle(team, priced_, table(scheme), pairs.data());
    return settlement;
}

void Clearing::score(int slot, Row row) {
    const SchemeEntry& scheme = context.scheme(slot);
    const Settlement settlement = settle(scheme);
    const Cleared cleared{costs, priced_, table(scheme), settlement};
    const Matchmaker matchmaker = pairing.matchmaker(cleared.table.market());
    const auto scorer = scorer_memory_.lay_out<Scorer>(priced_.generations);
    vectorised(context.instructions, [&] {
        CpuTeam team;
        scorer.score(team, cleared, matchmaker, scheme.rule.prices(), row, slot);
    });
}

}  // namespace skybid::stackelberg
