#include "host/models/stackelberg/batch.hpp"

#include "host/models/stackelberg/audit.hpp"
#include "host/models/stackelberg/market_file.hpp"
#include "host/models/stackelberg/metrics.hpp"
#include "host/models/stackelberg/pictures.hpp"

namespace skybid::stackelberg {

PricingBatch::PricingBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes,
                           int capacity)
    : setup_(setup),
      parameters_(read_with(read_parameters, setup.parameters)),
      stream_(stream),
      instructions_(stream.device().instructions),
      sizes_(sizes),
      communities_(capacity),
      pricer_(stream, parameters_, sizes, capacity),
      clearing_(parameters_, user_schemes, instructions_) {
    if (setup.data) {
        sites_.emplace(setup.data, sizes.users);
    }
}

void PricingBatch::place(Community community) {
    communities_[0] = std::move(community);
    pricer_.price(communities_);
}

void PricingBatch::start(u64 first_trial, int count) {
    const BatchRandom random{setup_.seed, first_trial};
    const std::span<Community> drawn = std::span(communities_).first(count);
    pricer_.draw(random, drawn);
    for (int index = 0; index < count; ++index) {
        if (sites_) {
            const std::span<const Vec2> nearest = sites_->around(random[index].words(Purpose::centre, 0).a);
            for (int i = 0; i < sizes_.users; ++i) {
                drawn[index].users[i].position = nearest[i] + parameters_.laws.area_side_m * Vec2{0.5F, 0.5F};
            }
        }
        k_means_.label(drawn[index], sizes_.cluster_capacity);
    }
    if (!setup_.schemes.empty()) {
        pricer_.price(drawn);
    }
}

Clearing& PricingBatch::clearing_of(int index) {
    clearing_.open(priced_.emplace(pricer_.result(index)));
    return clearing_;
}

void PricingBatch::measure(int index, Row& row) {
    Clearing& clearing = clearing_of(index);
    for (int slot = 0; slot < count_of(setup_.schemes); ++slot) {
        const int scheme = setup_.schemes[slot];
        const Settlement& settlement = clearing.settle(scheme);
        score(parameters_, clearing, scheme, settlement, row, slot);
        if (parameters_.pricing == Pricing::genetic && !Matcher::has_fixed_prices(scheme)) {
            score_generations(parameters_, clearing.priced(), clearing.table(scheme).market(), settlement.matching,
                              instructions_, row, slot);
        }
        if (parameters_.consensus.nodes.enabled) {
            ledger::mine_and_audit(parameters_.consensus, communities_[index].consensus_seed, settlement.spare_ghz,
                                   agreement_);
            ledger::report_agreement(agreement_, row, slot);
        }
    }
}

void PricingBatch::audit(int index, Findings& findings) {
    audit_market(setup_, parameters_, pricer_.result(index), clearing_, instructions_, findings);
}

Node PricingBatch::market(int index) { return market_node(communities_[index]); }

Node PricingBatch::outcome(int index, int slot) {
    return outcome_node(clearing_of(index).settle(setup_.schemes[slot]));
}

std::vector<Plot> PricingBatch::pictures(int index, int slot) {
    Clearing& clearing = clearing_of(index);
    return draw_pictures(parameters_, clearing.priced(), clearing.settle(setup_.schemes[slot]), instructions_);
}

}  // namespace skybid::stackelberg
