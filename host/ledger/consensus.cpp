#include "host/ledger/consensus.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::ledger {
namespace {

enum class Purpose : u32 { node, stake, judgement, block };

Participation read_participation(ParameterReader& read) {
    return {read.boolean({"consensus", "Consensus", "",
                          "Also runs the paper's consensus in each trial, and reports four more metrics"},
                         false),
            read.real({"dishonest_share", "Share of dishonest nodes", "",
                       "Chance that a node is dishonest; such nodes collude"},
                      0.1, {0, 1})};
}

}  // namespace

StakeRules read_stake_rules(ParameterReader& read) {
    return {
        read_participation(read),
        read.integer({"delegates", "Number of delegates", "", "Size of the committee, capped at the number of servers"},
                     7, {1, 4096}),
        read.real({"reputation_accuracy", "Accuracy of reputations", "",
                   "Chance that a voter judges a server's honesty rightly"},
                  0.8, {0, 1}),
        read.range({"stake", "Stake", "tokens", "What each UAV holds, and votes with"}, {1, 100}, {0, 1e9})};
}

WorkRules read_work_rules(ParameterReader& read) {
    return {
        read_participation(read),
        read.real({"audit_error", "Audit error", "", "Chance that one audit by an honest node fails"}, 0.01, {0, 1}),
        read.real({"orphan_probability", "Orphan probability", "", "Chance that a mined block spreads too slowly"},
                  0.02, {0, 1}),
        read.number({"quorum", "Quorum", "", "Share of all nodes that must agree, rounded up; the paper asks for all"},
                    1, {0, 1})};
}

std::vector<Quantity> with_consensus_metrics(std::vector<Quantity> metrics) {
    metrics.insert(
        metrics.end(),
        {{"block_committed", "Share of blocks committed", "", Better::higher,
          "With consensus: 1 if the true block is stored", Scale::share},
         {"block_forged", "Share of blocks forged", "", Better::lower, "With consensus: 1 if a false block is stored",
          Scale::share},
         {"consensus_rounds", "Consensus rounds", "", Better::lower, "With consensus: rounds of voting"},
         {"consensus_messages", "Consensus messages", "", Better::lower, "With consensus: messages between nodes"}});
    return metrics;
}

void report_agreement(const Agreement& agreement, Row row, int slot) {
    row.set_metrics(
        slot,
        {agreement.stored == Stored::true_block ? 1.0 : 0.0, agreement.stored == Stored::forged_block ? 1.0 : 0.0,
         static_cast<double>(agreement.rounds), agreement.messages},
        count_of(row.metrics(slot)) - consensus_metric_count);
}

/// A key is the squared distance, with the top bit telling whom the voter distrusts, so that those come last.
void ProofOfStake::judge(TrialRandom random, Positions voters, Positions candidates) {
    const int count = count_of(dishonest_);
    const int quarter = divide_up(count_of(keys_), 4);
    judgements_.resize(4 * static_cast<std::size_t>(quarter));
    u32* const judgements = judgements_.data();
    char* const dishonest = dishonest_.data();
    float* const stakes = stakes_.data();
    const StakeRules rules = rules_;
    CpuTeam::for_each(count, [&](int node) {
        dishonest[node] = uniform(random.words(Purpose::node, node).a) < rules.nodes.dishonest_share ? 1 : 0;
    });
    CpuTeam::for_each(count_of(stakes_),
                      [&](int voter) { stakes[voter] = uniform(random.words(Purpose::stake, voter).a, rules.stake); });
    CpuTeam::for_each(quarter, [&](int i) {
        const RandomWords words = random.words(Purpose::judgement, i);
        judgements[i] = words.a;
        judgements[i + quarter] = words.b;
        judgements[i + 2 * quarter] = words.c;
        judgements[i + 3 * quarter] = words.d;
    });
    int* const keys = keys_.data();
    CpuTeam::for_each(count_of(stakes_), count, [&](int voter, int node) {
        const bool right = uniform(judgements[voter * count + node]) < rules.reputation_accuracy;
        const Vec2 way{voters.x_m[voter] - candidates.x_m[node], voters.y_m[voter] - candidates.y_m[node]};
        keys[voter * count + node] =
            static_cast<int>(math::bits_of(squared_length(way)) | (right == (dishonest[node] != 0) ? 0U : 0x80000000U));
    });
}

void ProofOfStake::choose_nearest(int voters, int candidates) {
    const int seats = min(rules_.delegates, candidates);
    for (int voter = 0; voter < voters && seats > 0; ++voter) {
        const int* keys = row(keys_.data(), voter, candidates);
        int* approved = row(approvals_.data(), voter, candidates);
        if (candidates <= team_sort_limit) {
            CpuTeam::for_each(candidates, [&](int node) { approved[node] = 0; });
            CpuTeam::for_each(candidates, candidates, [&](int other, int node) {
                approved[node] += keys[other] < keys[node] + (other < node ? 1 : 0) ? 1 : 0;
            });
            CpuTeam::for_each(candidates, [&](int node) { approved[node] = approved[node] < seats ? 1 : 0; });
        } else {
            const auto key = [&](int node) {
                return (u64{static_cast<u32>(keys[node]) ^ 0x80000000U} << 32U) | static_cast<u32>(node);
            };
            sorted_.resize(candidates);
            CpuTeam::for_each(candidates, [&](int node) { sorted_[node] = key(node); });
            std::nth_element(sorted_.begin(), sorted_.begin() + seats - 1, sorted_.end());
            CpuTeam::for_each(candidates, [&](int node) { approved[node] = key(node) <= sorted_[seats - 1] ? 1 : 0; });
        }
        const double stake = stakes_[voter];
        double* support = support_.data();
        CpuTeam::for_each(candidates, [&](int node) { support[node] += stake * approved[node]; });
    }
}

const Agreement& ProofOfStake::run(u32 seed, Positions voters, Positions candidates) {
    dishonest_.resize(candidates.x_m.size());
    stakes_.resize(voters.x_m.size());
    keys_.resize(dishonest_.size() * stakes_.size());
    approvals_.resize(keys_.size());
    support_.assign(dishonest_.size(), 0.0);
    vectorised(instructions_, [&] {
        judge({seed, 0}, voters, candidates);
        choose_nearest(count_of(stakes_), count_of(dishonest_));
    });
    elect(support_, rules_.delegates, committee_);
    vote_in_turn(committee_, dishonest_, agreement_);
    return agreement_;
}

void mine_and_audit(const WorkRules& rules, u32 seed, std::span<const double> hash_power, Agreement& agreement) {
    const TrialRandom random{seed, 0};
    const RandomWords block = random.words(Purpose::block, 0);
    const int nodes = count_of(hash_power);
    agreement.reset();

    // The winner of an exponential race is drawn in proportion to the rates.
    double ticket = uniform(block.a) * std::accumulate(hash_power.begin(), hash_power.end(), 0.0);
    for (int node = 0; node < nodes && ticket > 0; ++node) {
        if (hash_power[node] > 0) {
            agreement.proposer = node;
        }
        ticket -= hash_power[node];
    }
    if (agreement.proposer == none || uniform(block.b) < rules.orphan_probability) {
        return;
    }
    const auto is_dishonest = [&](RandomWords words) { return uniform(words.a) < rules.nodes.dishonest_share; };
    const bool forged = is_dishonest(random.words(Purpose::node, agreement.proposer));
    agreement.messages = static_cast<double>(nodes - 1) * nodes;
    while (++agreement.rounds <= 2) {
        agreement.messages += agreement.rounds == 2 ? 2.0 * (nodes - count_of(agreement.approvers)) : 0;
        agreement.approvers.clear();
        for (int node = 0; node < nodes; ++node) {
            const RandomWords words = random.words(Purpose::node, node);
            const bool passes = uniform(words.b) >= rules.audit_error ||
                                (agreement.rounds == 2 && uniform(words.c) >= rules.audit_error);
            if (node == agreement.proposer || (is_dishonest(words) == forged && (forged || passes))) {
                agreement.approvers.push_back(node);
            }
        }
        if (count_of(agreement.approvers) >= quorum_of(rules.quorum, nodes)) {
            agreement.stored = forged ? Stored::forged_block : Stored::true_block;
            agreement.messages += nodes - 1;
            return;
        }
    }
    agreement.rounds = 2;
}

}  // namespace skybid::ledger
