#include "host/ledger/contract.hpp"

#include <algorithm>

#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {
namespace {

using ledger::Submission;

class AuctionContract final : public ledger::Contract {
  public:
    explicit AuctionContract(Context context) : context_(std::move(context)), uavs_(parameters_.uav_capacity()) {
        context_.data = nullptr;  // Signed orders hold the positions.
    }

    [[nodiscard]] Names players() const override {
        return ledger::name_players("uav", uavs_, "server", parameters_.servers);
    }
    [[nodiscard]] std::optional<i64> mining_reward() const override { return std::nullopt; }

    ledger::Round prepare(Batch& batch) const override {
        const Clearing& clearing = dynamic_cast<BatchOf<ModelParts>&>(batch).open(0);
        const Book& book = clearing.book_of(clearing.context.scheme(0));
        ledger::StakeRules rules = parameters_.consensus;
        if (!rules.nodes.enabled) {
            rules.nodes.dishonest_share = 0;
        }
        ledger::ProofOfStake election(rules, InstructionSet::baseline);
        clearing.run_consensus(election);

        ledger::Round round;
        for (int v = 0; v < book.uav_count; ++v) {
            Node::List ballot;
            for (int e = 0; e < book.server_count; ++e) {
                if (election.approves(v, e)) {
                    ballot.emplace_back(e);
                }
            }
            const Node tasks = types_node(book.uavs.types[v]);
            round.submissions.push_back(
                {v, Node::Table{{"types", tasks}, {"stake", election.stake(v)}},
                 Node::Table{{"x_m", book.uavs.x_m[v]},
                             {"y_m", book.uavs.y_m[v]},
                             {"types", tasks},
                             {"bids", list_of(book.server_count, [&](int e) { return book.bid(v, e); })},
                             {"ballot", ballot}}});
        }
        for (int e = 0; e < book.server_count; ++e) {
            const Node apps = types_node(book.servers.types[e]);
            round.submissions.push_back({uavs_ + e, Node::Table{{"types", apps}},
                                         Node::Table{{"x_m", book.servers.x_m[e]},
                                                     {"y_m", book.servers.y_m[e]},
                                                     {"types", apps},
                                                     {"ask", book.ask(e)}}});
        }
        std::vector<char> dishonest(uavs_);
        dishonest.insert(dishonest.end(), election.dishonest().begin(), election.dishonest().end());
        round.agree = [dishonest](const ledger::Electorate& committee) {
            ledger::Agreement agreement;
            ledger::vote_in_turn(committee.nodes, dishonest, agreement);
            return agreement;
        };
        return round;
    }

    [[nodiscard]] i64 admit(int player, const Field& resources, const Field& order) const override {
        const u32 types = read_types(order["types"], parameters_.task_types);
        if ((types & ~read_types(resources["types"], parameters_.task_types)) != 0) {
            order["types"].reject("overstates what the authority certified");
        }
        static_cast<void>(order["x_m"].number(coordinate_bounds) + order["y_m"].number(coordinate_bounds));
        if (player >= uavs_) {
            static_cast<void>(order["ask"].number(price_bounds));
            return 0;
        }
        static_cast<void>(resources["stake"].number({0, 1e9}));
        int lowest = 0;
        for (const Field& server : order["ballot"].items({0, parameters_.consensus.delegates})) {
            lowest = server.index(lowest, parameters_.servers - 1) + 1;
        }
        float highest = 0;
        for (const Field& bid : order["bids"].items({parameters_.servers, parameters_.servers})) {
            highest = max(highest, bid.real(price_bounds));
        }
        return std::popcount(types) * ledger::to_units(highest);
    }

    [[nodiscard]] std::vector<ledger::Trade> clear(std::span<const Submission> submissions) const override {
        const auto first_server = std::find_if(submissions.begin(), submissions.end(),
                                               [&](const Submission& s) { return s.player >= uavs_; });
        const std::span<const Submission> buyers(submissions.begin(), first_server);
        const std::span<const Submission> sellers(first_server, submissions.end());
        const std::unique_ptr<Stream> stream = open_stream({});
        Store store(context_,
                    {count_of(buyers), count_of(sellers), parameters_.task_types, true,
                     context_.any_rule(&Rule::inflates), context_.any_rule(&Rule::assigns), parameters_.seller_choice},
                    *stream, 1);
        enter_orders(buyers, sellers, store.community(0));
        store.place();
        Clearing clearing(context_, store);
        clearing.open(0);
        std::vector<ledger::Trade> trades;
        for (const Trade& trade : clearing.listed_trades(context_.scheme(0))) {
            trades.push_back({buyers[trade.buyer].player, sellers[trade.seller].player, ledger::to_units(trade.payment),
                              ledger::to_units(trade.receipt), Node::Table{{"task_type", trade.task_type}}});
        }
        return trades;
    }

    [[nodiscard]] ledger::Electorate electorate(std::span<const Submission> submissions) const override {
        std::vector<double> support(parameters_.servers);
        for (const Submission& voter : submissions) {
            for (const Node& server : voter.player < uavs_ ? voter.order.at("ballot").items() : Node::List()) {
                support[static_cast<int>(server.number())] += real(voter.resources, "stake");
            }
        }
        ledger::Electorate committee;
        ledger::elect(support, parameters_.consensus.delegates, committee.nodes);
        for (int& node : committee.nodes) {
            node += uavs_;
        }
        committee.approvals_needed = ledger::supermajority(count_of(committee.nodes));
        return committee;
    }

  private:
    static float real(const Node& table, std::string_view key) { return static_cast<float>(table.at(key).number()); }

    static u32 types_of(const Submission& submission) {
        u32 types = 0;
        for (const Node& type : submission.order.at("types").items()) {
            types |= type_bit(static_cast<int>(type.number()));
        }
        return types;
    }

    /// The signed bids as an order book. They already hold any markup, so nobody overbids again.
    void enter_orders(std::span<const Submission> buyers, std::span<const Submission> sellers,
                      const Community& community) const {
        const auto enter = [](const Submission& player, Players side, int i) {
            side.x_m[i] = real(player.order, "x_m");
            side.y_m[i] = real(player.order, "y_m");
            side.types[i] = types_of(player);
        };
        for (int e = 0; e < count_of(sellers); ++e) {
            enter(sellers[e], community.players.servers, e);
            community.players.servers.price[e] = real(sellers[e].order, "ask");
        }
        *community.players.uav_counts = count_of(buyers);
        float* bid = community.truth.bids;
        for (int v = 0; v < count_of(buyers); ++v) {
            enter(buyers[v], community.players.uavs, v);
            for (const Submission& seller : sellers) {
                *bid++ = static_cast<float>(buyers[v].order.at("bids").items()[seller.player - uavs_].number());
            }
        }
    }

    Context context_;
    const Parameters& parameters_ = context_.parameters;
    int uavs_;
};

}  // namespace

std::shared_ptr<ledger::Contract> make_contract(const Context& context) {
    return std::make_shared<AuctionContract>(context);
}

}  // namespace skybid::double_auction
