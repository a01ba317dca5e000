#include "host/models/stackelberg/model.hpp"

#include <set>

#include "host/base/memory_limit.hpp"
#include "host/models/stackelberg/audit.hpp"
#include "host/models/stackelberg/batch.hpp"
#include "host/models/stackelberg/contract.hpp"
#include "host/models/stackelberg/market_file.hpp"
#include "host/models/stackelberg/metrics.hpp"

namespace skybid::stackelberg {
namespace {

ModelInfo describe(const UserSchemes& user_schemes) {
    return {.name = "stackelberg",
            .summary = "UAVs price bandwidth and compute for clusters of users, and mine with the rest",
            .citation =
                "R. Xu, Z. Chang, X. Zhang and T. Hämäläinen, \"Blockchain-Based Resource Trading in Multi-UAV Edge "
                "Computing System\", IEEE Internet of Things Journal, 2024, doi:10.1109/JIOT.2024.3375918",
            .parameters = declarations_of(read_parameters),
            .schemes = Matcher::describe(user_schemes),
            .metrics = ledger::with_consensus_metrics(declared_metrics()),
            .headline = "social_welfare",
            .series = declared_series(),
            .step = "generation",
            .properties = declared_properties(),
            .data = DataKind::places,
            .kernel_checks = {Node::Table{{"uavs", 2}, {"users", 12}, {"generations", 6}},
                              Node::Table{
                                  {"uavs", 1}, {"users", 35}, {"clusters", 2}, {"population", 70}, {"generations", 3}},
                              Node::Table{{"uavs", 2}, {"users", 7}, {"pricing", "exact"}, {"demand", "rational"}}},
            .default_trials = 10'000,
            .default_audit_trials = 300};
}

Sizes sizes_of(const Parameters& parameters) {
    return {parameters.uavs, parameters.users, parameters.cluster_capacity()};
}

class Stackelberg final : public Model {
  public:
    explicit Stackelberg(UserSchemes user_schemes)
        : Model(describe(user_schemes)), user_schemes_(std::move(user_schemes)) {}

    [[nodiscard]] Shape shape(const Setup& setup) const override {
        const Parameters parameters = read_with(read_parameters, setup.parameters);
        if (setup.data) {
            require_places(*setup.data, parameters.users, "users");
        }
        return shape_of(parameters, sizes_of(parameters));
    }

    std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const override {
        return std::make_unique<PricingBatch>(setup, user_schemes_, stream,
                                              sizes_of(read_with(read_parameters, setup.parameters)), capacity);
    }

    LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const override {
        Community community = read_market(market);
        const Sizes sizes{count_of(community.uavs), count_of(community.users),
                          count_of(std::set(community.labels.begin(), community.labels.end()))};
        const Shape shape = shape_of(read_with(read_parameters, setup.parameters), sizes);
        require_memory(shape.bytes_per_trial, "this market");
        auto batch = std::make_unique<PricingBatch>(setup, user_schemes_, stream, sizes, 1);
        batch->place(std::move(community));
        return {std::move(batch), shape};
    }

    [[nodiscard]] Node data_sketch(const Setup& setup) const override {
        return Neighbourhoods(setup.data, read_with(read_parameters, setup.parameters).users)
            .sketch(TrialRandom{setup.seed, 0}.words(Purpose::centre, 0).a);
    }

    [[nodiscard]] std::shared_ptr<ledger::Contract> contract(const Setup& setup) const override {
        return make_contract(setup, user_schemes_);
    }

  private:
    [[nodiscard]] Shape shape_of(const Parameters& parameters, Sizes sizes) const {
        return {.block_trials = block_within(1.2e8, sizes.pairs() * sizes.pair_cost(parameters), 64),
                .bytes_per_trial = sizes.bytes_per_community(parameters),
                .metrics = count_of(info().metrics) -
                           (parameters.consensus.nodes.enabled ? 0 : ledger::consensus_metric_count),
                .steps = parameters.series_steps()};
    }

    UserSchemes user_schemes_;
};

}  // namespace

std::shared_ptr<const Model> make_model(UserSchemes user_schemes) {
    return std::make_shared<Stackelberg>(std::move(user_schemes));
}

}  // namespace skybid::stackelberg
