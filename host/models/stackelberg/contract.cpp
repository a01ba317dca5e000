#include "host/ledger/contract.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "host/models/stackelberg/schemes.hpp"

namespace skybid::stackelberg {
namespace {

using ledger::Submission;

constexpr Interval<double> any_amount{-1e38, 1e38};
constexpr Interval<double> any_quantity{0, 1e38};

float real(const Node& node) { return static_cast<float>(node.number()); }

/// One user's signed answer to one UAV's prices.
struct Quote {
    double bandwidth_mhz;
    double compute_ghz;
    double utility;
    double most_paid;

    Quote(const Submission& user, int uav) {
        const Node::List& values = user.order.at("purchases").items()[uav].items();
        std::tie(bandwidth_mhz, compute_ghz, utility, most_paid) =
            std::tuple(real(values[0]), real(values[1]), real(values[2]), values[3].number());
    }

    [[nodiscard]] double cost(const Offer& offer) const {
        return offer.bandwidth_price * bandwidth_mhz + offer.compute_price * compute_ghz;
    }
};

int cluster_of(const Submission& user) { return static_cast<int>(user.order.at("cluster").number()); }

class PricingContract final : public ledger::Contract {
  public:
    explicit PricingContract(const Context& context) : parameters_(context.parameters), scheme_(context.scheme(0)) {}

    [[nodiscard]] Names players() const override {
        return ledger::name_players("uav", parameters_.uavs, "user", parameters_.users);
    }
    [[nodiscard]] std::optional<i64> mining_reward() const override {
        return ledger::to_units(parameters_.mining_reward_coins);
    }

    ledger::Round prepare(Batch& batch) const override {
        Clearing& clearing = dynamic_cast<BatchOf<ModelParts>&>(batch).open(0);
        const Priced& priced = clearing.priced();
        const OfferTable& table = clearing.table(scheme_);
        ledger::Round round;
        for (int uav = 0; uav < priced.uavs(); ++uav) {
            round.submissions.push_back(uav_submission(priced.community.uavs[uav], uav, table.market()));
        }
        round.submissions.resize(priced.uavs() + priced.users());
        for (int place = 0; place < priced.users(); ++place) {
            round.submissions[priced.uavs() + priced.user_at[place]] = user_submission(priced, table, place);
        }
        const ledger::WorkRules rules = parameters_.consensus.nodes.enabled
                                            ? parameters_.consensus
                                            : ledger::WorkRules{.quorum = parameters_.consensus.quorum};
        ledger::Agreement agreement;
        ledger::mine_and_audit(rules, *priced.community.consensus_seed, clearing.settle(scheme_).spare_ghz, agreement);
        round.agree = [agreement](const ledger::Electorate& /*all UAVs*/) { return agreement; };
        return round;
    }

    [[nodiscard]] i64 admit(int player, const Field& resources, const Field& order) const override {
        if (player < parameters_.uavs) {
            for (const char* resource : {"bandwidth_mhz", "compute_ghz"}) {
                if (order[resource].number(any_quantity) > resources[resource].number(any_quantity)) {
                    order[resource].reject("overstates what the authority certified");
                }
            }
            static_cast<void>(order["random_pick"].number({0, 1}));
            check_rows(order["offers"].items({0, parameters_.cluster_capacity()}),
                       {any_quantity, any_quantity, any_amount, any_amount, any_amount});
            return 0;
        }
        static_cast<void>(order["cluster"].index(0, parameters_.cluster_capacity() - 1));
        const std::vector<Field> purchases = order["purchases"].items({parameters_.uavs, parameters_.uavs});
        check_rows(purchases, {any_quantity, any_quantity, any_amount, any_quantity});
        double most = 0;
        for (const Field& purchase : purchases) {
            most = max(most, purchase.node().items().back().number());
        }
        return ledger::to_units(most);
    }

    [[nodiscard]] std::vector<ledger::Trade> clear(std::span<const Submission> submissions) const override {
        const auto first_user = std::find_if(submissions.begin(), submissions.end(),
                                             [&](const Submission& s) { return s.player >= parameters_.uavs; });
        const std::span<const Submission> uavs(submissions.begin(), first_user);
        const std::span<const Submission> users(first_user, submissions.end());
        const int clusters = uavs.empty() ? 0 : count_of(uavs[0].order.at("offers").items());
        std::vector<Offer> offers;
        std::vector<float> picks;
        for (const Submission& uav : uavs) {
            picks.push_back(real(uav.order.at("random_pick")));
            add_offers(uav, users, clusters, offers);
        }
        const Market market{count_of(uavs), clusters, offers, picks};
        const Pairs matching = match(market);
        std::vector<ledger::Trade> trades;
        for (int j = 0; j < market.uavs; ++j) {
            if (matching[j] != none) {
                add_trades(uavs[j], users, matching[j], market.offer(j, matching[j]), trades);
            }
        }
        return trades;
    }

    [[nodiscard]] ledger::Electorate electorate(std::span<const Submission> /*submissions*/) const override {
        ledger::Electorate miners{std::vector<int>(parameters_.uavs),
                                  ledger::quorum_of(parameters_.consensus.quorum, parameters_.uavs)};
        std::iota(miners.nodes.begin(), miners.nodes.end(), 0);
        return miners;
    }

  private:
    static void check_rows(const std::vector<Field>& rows, const std::vector<Interval<double>>& bounds) {
        for (const Field& values : rows) {
            auto bound = bounds.begin();
            for (const Field& value : values.items({count_of(bounds), count_of(bounds)})) {
                static_cast<void>(value.number(*bound++));
            }
        }
    }

    [[nodiscard]] Pairs match(const Market& market) const {
        if (!scheme_.is_users()) {
            return Pairing().match(scheme_.rule.method, market);
        }
        const full::Market shown{market};
        full::Decision decision;
        scheme_.open({nullptr, 0, {0}})->decide({&shown, 1}, 0, {&decision, 1});
        scheme_.require_feasible(flaw_in(decision, market));
        return decision.clusters;
    }

    static Submission uav_submission(const Uav& uav, int index, const Market& market) {
        const Node resources = Node::Table{{"bandwidth_mhz", uav.bandwidth_mhz}, {"compute_ghz", uav.compute_ghz}};
        Node order = resources;
        order.set("random_pick", uav.random_pick);
        order.set("offers", list_of(market.clusters, [&](int cluster) {
                      const Offer& offer = market.offer(index, cluster);
                      return Node::List{static_cast<float>(offer.bandwidth_price),
                                        static_cast<float>(offer.compute_price), offer.flight_cost, offer.uav_utility,
                                        offer.uav_gain};
                  }));
        return {index, resources, order};
    }

    static Submission user_submission(const Priced& priced, const OfferTable& table, int place) {
        const int cluster = priced.members[place].cluster;
        const Node purchases = list_of(priced.uavs(), [&](int uav) {
            const int link = uav * priced.users() + place;
            const Offer& offer = table.market().offer(uav, cluster);
            const float bandwidth = table.purchases().bandwidth_mhz[link];
            const float compute = table.purchases().compute_ghz[link];
            return Node::List{bandwidth, compute, table.purchases().utility[link],
                              offer.bandwidth_price * bandwidth + offer.compute_price * compute};
        });
        return {priced.uavs() + priced.user_at[place], Node::Table{},
                Node::Table{{"cluster", cluster}, {"purchases", purchases}}};
    }

    static void add_offers(const Submission& uav, std::span<const Submission> users, int clusters,
                           std::vector<Offer>& offers) {
        const Node::List& signed_offers = uav.order.at("offers").items();
        if (count_of(signed_offers) != clusters) {
            reject("the UAVs do not agree on the number of clusters");
        }
        const std::size_t first = offers.size();
        for (const Node& offer : signed_offers) {
            const Node::List& values = offer.items();
            offers.push_back(
                {real(values[0]), real(values[1]), 0, 0, values[2].number(), values[3].number(), values[4].number()});
        }
        for (const Submission& user : users) {
            if (cluster_of(user) < clusters) {
                Offer& offer = offers[first + cluster_of(user)];
                offer.payment += Quote(user, uav.player).cost(offer);
                offer.users_utility += Quote(user, uav.player).utility;
            }
        }
    }

    /// A user is served only while the UAV's certified resources last, and only at the cost that it signed for.
    void add_trades(const Submission& uav, std::span<const Submission> users, int cluster, const Offer& offer,
                    std::vector<ledger::Trade>& trades) const {
        const double room = 1 + 1e-5 + 1e-7 * parameters_.users;  // Prices were chosen by sums in float32.
        double bandwidth_left = room * uav.order.at("bandwidth_mhz").number();
        double compute_left = room * uav.order.at("compute_ghz").number();
        for (const Submission& user : users) {
            const Quote quote(user, uav.player);
            if (cluster_of(user) != cluster || quote.bandwidth_mhz == 0 || quote.bandwidth_mhz > bandwidth_left ||
                quote.compute_ghz > compute_left || quote.cost(offer) > quote.most_paid) {
                continue;
            }
            bandwidth_left -= quote.bandwidth_mhz;
            compute_left -= quote.compute_ghz;
            const i64 units = ledger::to_units(quote.cost(offer));
            trades.push_back({user.player, uav.player, units, units,
                              Node::Table{{"bandwidth_mhz", static_cast<float>(quote.bandwidth_mhz)},
                                          {"compute_ghz", static_cast<float>(quote.compute_ghz)}}});
        }
    }

    Parameters parameters_;
    const SchemeEntry& scheme_;
};

}  // namespace

std::shared_ptr<ledger::Contract> make_contract(const Context& context) {
    return std::make_shared<PricingContract>(context);
}

}  // namespace skybid::stackelberg
