#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "host/base/json.hpp"
#include "host/ledger/recorder.hpp"
#include "host/ledger/verifier.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using namespace ledger;
using testing::HasSubstr;

Node with(Node table, std::string_view key, Node value) {
    table.set(key, std::move(value));
    return table;
}

/// A small chain of each model.
class Chain : public testing::TestWithParam<std::pair<const char*, const char*>> {
  protected:
    Chain() {
        for (int round = 0; round < 3; ++round) {
            text += recorder.record(round);
        }
    }

    /// Why a chain is refused; if it holds, tokens must be conserved.
    [[nodiscard]] std::string verdict(const std::string& chain, const std::string& head = "") const {
        std::istringstream file(chain);
        try {
            const Verified verified = verify(models(), file, "chain", head);
            const std::vector<i64>& opening = recorder.charter().opening_balances;
            EXPECT_EQ(std::accumulate(verified.balances.begin(), verified.balances.end(), i64{0},
                                      [](i64 sum, const auto& wallet) { return sum + wallet.second; }),
                      std::accumulate(opening.begin(), opening.end(), i64{0}) +
                          static_cast<i64>(verified.blocks) * recorder.charter().contract->mining_reward().value_or(0));
            EXPECT_TRUE(verified.blocks == 0 || verified.balances[0].second != opening[0] ||
                        verified.balances[1].second != opening[1]);
            return "holds";
        } catch (const BadChain& bad) {
            return bad.what();
        }
    }

    /// Why the auctioneer refuses a request of round 3, sealed as usual. Its wallets must then be as they were.
    [[nodiscard]] std::string refusal(const Node& request, std::vector<i64> balances = {}) const {
        if (balances.empty()) {
            balances = recorder.charter().opening_balances;
        }
        Exchange exchange(recorder.charter(), balances, 3);
        try {
            recorder.receive(exchange, seal(recorder.charter().auctioneer, to_json(request)));
        } catch (const InputError& refused) {
            EXPECT_EQ(exchange.settle().size(), 0);
            balances[0] += recorder.charter().contract->mining_reward().value_or(0);
            EXPECT_EQ(exchange.closing_balances(0), balances);
            return refused.what();
        }
        return "admitted";
    }

    [[nodiscard]] Node signed_by(int player, const Node& request) const {
        return with(request, "signature",
                    recorder.keys().players[player].sign(recorder.charter().request_digest(request)));
    }
    [[nodiscard]] bool is_auction() const { return scenario.info().name == "double_auction"; }

    Scenario scenario =
        scenario_of(GetParam().first, GetParam().second, GetParam().first[0] == 'd' ? "sbda_ld" : "dara");
    Recorder recorder{*scenario.model, scenario.setup(0), {}};
    std::string text = recorder.first_line();
};

TEST_P(Chain, HoldsAndRecordsTheTrialsOwnTrades) {
    EXPECT_EQ(verdict(text, recorder.head()), "holds");
    const Node trial = solve(sample(scenario, 2), scenario.scheme_name(0)).entries()[0].value;
    const Node::List trades = parse_json(split(text, '\n')[3], "").root.at("trades").items();
    ASSERT_EQ(trades.size(), trial.at("trades").items().size());
    const double paid = std::accumulate(trades.begin(), trades.end(), 0.0, [](double sum, const Node& trade) {
        return sum + trade.at("paid").number() / units_per_coin;
    });
    const Node::List& own = trial.at("trades").items();
    EXPECT_NEAR(paid,
                is_auction()
                    ? std::accumulate(own.begin(), own.end(), 0.0,
                                      [](double sum, const Node& trade) { return sum + trade.at("payment").number(); })
                    : trial.at("metrics").at("payments").number(),
                1e-4);
}

TEST_P(Chain, TornCutAndForeignFilesEachGetTheirMessage) {
    const Names lines = split(text, '\n');
    EXPECT_THAT(verdict(text.substr(0, text.size() - 50)), HasSubstr("the last line is torn"));
    EXPECT_THAT(verdict(text.substr(0, text.find('\n') - 9)), HasSubstr("first line is torn"));
    EXPECT_THAT(verdict(join({lines[0], lines[1], ""}, "\n"), recorder.head()), HasSubstr("cut short"));
    EXPECT_THAT(verdict(join({lines[0], lines[2], ""}, "\n")),
                HasSubstr("block 1 (line 2) is bad: it says that it is block 2"));
    EXPECT_THAT(verdict(join({lines[0], lines[2], lines[1], ""}, "\n")), HasSubstr("dropped, repeated or moved"));
    for (const char* foreign : {"", "a,b\n1,2\n", "{\"model\": \"double_auction\"}\n"}) {
        EXPECT_THAT(verdict(foreign), HasSubstr("is not a chain"));
    }
}

/// Changes one value somewhere below, or drops, repeats or swaps what a list or table holds.
Node mutated(const Node& node) {
    const auto pick = [](int count) { return *rc::gen::resize(100, rc::gen::inRange(0, count)); };
    const auto change = [&](auto parts, auto descend) -> Node {
        const int place = pick(count_of(parts));
        const int way = pick(12);
        if (way == 0) {
            parts.erase(parts.begin() + place);
        } else if (way == 1) {
            parts.insert(parts.begin() + place, parts[place]);
        } else if (way == 2 && node.as<Node::List>() != nullptr) {
            std::swap(parts[place], parts[pick(count_of(parts))]);
        } else {
            descend(parts[place]);
        }
        return parts;
    };
    if (const auto* list = node.as<Node::List>(); list != nullptr && !list->empty()) {
        return change(*list, [](Node& item) { item = mutated(item); });
    }
    if (const auto* table = node.as<Node::Table>(); table != nullptr && !table->empty()) {
        return change(*table, [](Entry& entry) { entry.value = mutated(entry.value); });
    }
    if (const auto* given = node.as<std::string>()) {
        std::string changed = *given;
        char& letter = changed[pick(count_of(changed))];
        letter = letter >= 'a' && letter <= 'f' && pick(2) == 0 ? static_cast<char>(letter - 32)
                 : letter == '1'                                ? '2'
                                                                : '1';
        return changed;
    }
    return !node.is_number() ? Node(1)
           : pick(2) == 0    ? Node(node.number() + 1)
                             : Node(std::nextafter(node.number(), infinity));
}

TEST_P(Chain, EveryChangeIsCaughtAtItsOwnBlock) {
    check_property(400, [&] {
        Names lines = split(text, '\n');
        const int block = *rc::gen::resize(100, rc::gen::inRange(0, 4));
        const std::string changed = to_json(mutated(parse_json(lines[block], "").root));
        RC_PRE(changed != lines[block]);
        lines[block] = changed;
        const std::string said = verdict(join(lines, "\n"));
        RC_ASSERT(said.starts_with(fmt::format("chain: block {}", block)));
    });
}

TEST_P(Chain, AlteredReplayedStaleAndImpersonatedRequestsAreRefused) {
    const Round round = recorder.prepare(3);
    const Node request = recorder.sign_request(round.submissions[0], 3);
    EXPECT_EQ(refusal(request), "admitted");
    EXPECT_THAT(refusal(with(request, "order", round.submissions[1].order)), HasSubstr("it was altered"));
    EXPECT_THAT(refusal(recorder.sign_request(round.submissions[0], 2)), HasSubstr("replayed from round 2"));
    EXPECT_THAT(refusal(signed_by(0, with(request, "timestamp", 179))), HasSubstr("stale"));
    EXPECT_THAT(refusal(signed_by(1, request)), HasSubstr("comes from someone else"));
    EXPECT_THAT(refusal(with(request, "player", "stranger")), HasSubstr("no member"));

    Exchange exchange(recorder.charter(), recorder.charter().opening_balances, 3);
    std::string box = seal(recorder.charter().auctioneer, to_json(request));
    EXPECT_EQ(box.find("order"), std::string::npos);
    EXPECT_FALSE(recorder.keys().players[1].open(box));
    recorder.receive(exchange, box);
    EXPECT_THAT([&] { recorder.receive(exchange, box); }, testing::ThrowsMessage<InputError>(HasSubstr("repeated")));
    box[60] ^= 1;
    EXPECT_THAT([&] { recorder.receive(exchange, box); },
                testing::ThrowsMessage<InputError>(HasSubstr("does not open")));
}

TEST_P(Chain, NobodyBuysUnpaidOrSellsUncertified) {
    const Round round = recorder.prepare(3);
    const std::vector<i64> empty_wallets(recorder.charter().opening_balances.size());
    EXPECT_TRUE(std::any_of(round.submissions.begin(), round.submissions.end(), [&](const Submission& buyer) {
        return refusal(recorder.sign_request(buyer, 3), empty_wallets).find("cannot escrow") != std::string::npos;
    }));

    Submission seller = is_auction() ? round.submissions.back() : round.submissions[0];
    const char* key = is_auction() ? "types" : "compute_ghz";
    const Node more = is_auction() ? Node(Node::List{0, 1, 2, 3}) : Node(1000);
    seller.resources.set(key, is_auction() ? Node(Node::List{0}) : Node(1));
    seller.order.set(key, more);
    const Node request = recorder.sign_request(seller, 3);
    EXPECT_THAT(refusal(request), HasSubstr("overstates"));
    EXPECT_THAT(refusal(signed_by(seller.player, with(request, "resources", with(seller.resources, key, more)))),
                HasSubstr("not certified"));
}

TEST_P(Chain, AForgedResultFailsThoughEveryoneSignsIt) {
    const Round round = recorder.prepare(3);
    Exchange exchange(recorder.charter(), recorder.charter().opening_balances, 3);
    for (const Submission& submission : round.submissions) {
        recorder.receive(exchange, seal(recorder.charter().auctioneer, to_json(recorder.sign_request(submission, 3))));
    }
    Agreement agreement = round.agree(exchange.electorate());
    Node::List trades = exchange.settle();
    const auto extended = [&] {
        return verdict(text + to_json(recorder.build_block(3, exchange.requests(), trades, agreement)) + "\n");
    };
    EXPECT_EQ(extended(), "holds");
    const std::vector<int> all = std::exchange(agreement.approvers, {agreement.proposer});
    EXPECT_THAT(extended(), HasSubstr("votes that it needs"));
    agreement.approvers = all;
    trades.at(0).set("received", trades[0].at("received").number() + 1);
    EXPECT_THAT(extended(), HasSubstr("block 4 (line 5) is bad: its trades are forged"));
}

INSTANTIATE_TEST_SUITE_P(Models, Chain,
                         testing::Values(std::pair("double_auction", "uavs = 5, servers = 5"),
                                         std::pair("stackelberg", "uavs = 3, users = 6, generations = 5")),
                         [](const auto& given) { return given.param.first; });

TEST(Ledger, ItsCommandsKeepFilesAndExitAsPromised) {
    const Sandbox box;
    const std::string record =
        "skybid ledger record stackelberg --set users=5 --set consensus=true --trials 12 --out c.jsonl";
    EXPECT_THAT(box.shell(record).err, HasSubstr("stored no block in"));
    EXPECT_EQ(box.shell(record).status, 2);
    const std::string head = split(box.must(record + " --overwrite | tail -1"), ' ')[1];
    EXPECT_THAT(box.must("skybid ledger verify c.jsonl --head " + head), HasSubstr("auctioneer"));
    EXPECT_EQ(box.shell("sed '$d' c.jsonl > cut && skybid ledger verify cut --head " + head).status, 1);
    EXPECT_EQ(box.shell("sed '1s/\"users\": 5/\"users\": 6/' c.jsonl > edited && skybid ledger verify edited").status,
              1);
    EXPECT_EQ(box.shell("skybid ledger verify absent").status, 2);
}

TEST(Ledger, EverySchemeRecordsAChainThatHolds) {
    const Sandbox box;
    box.must(
        "for s in tim bda sbda sbda_sd optimal truthful; do skybid ledger record double_auction --set minute=0 --set "
        "servers=6 --schemes $s --trials 3 --out $s && skybid ledger verify $s || exit 1; done");
    box.must(
        "for s in rsa rsfp sfa gaa stable optimal; do skybid ledger record stackelberg --set users=12 --schemes $s "
        "--trials 2 --out p$s && skybid ledger verify p$s || exit 1; done");
}

TEST(Ledger, StoredChainsOfFormatOneHold) {
    for (const char* model : {"double_auction", "stackelberg"}) {
        EXPECT_THAT(Sandbox().must("skybid ledger verify " +
                                   shell_word(source_path(fmt::format("tests/fixtures/chain_1_{}.jsonl", model)))),
                    HasSubstr("2 blocks, all valid"));
    }
}

}  // namespace
}  // namespace skybid::test
