#include "host/models/double_auction/model.hpp"

#include "host/base/memory_limit.hpp"
#include "host/models/double_auction/audit.hpp"
#include "host/models/double_auction/batch.hpp"
#include "host/models/double_auction/contract.hpp"
#include "host/models/double_auction/market_file.hpp"
#include "host/models/double_auction/metrics.hpp"
#include "kernels/double_auction/draw.hpp"

namespace skybid::double_auction {
namespace {

ModelInfo describe(const UserSchemes& user_schemes) {
    return {.name = "double_auction",
            .summary = "UAVs buy computing from edge servers in a double auction",
            .citation =
                "M. Wei and K. Xu, \"Multi-Task Matching Mechanism Design for UAV-Assisted MEC Network With "
                "Blockchain\", IEEE Access, 2023, doi:10.1109/ACCESS.2023.3332822",
            .parameters = declarations_of(read_parameters),
            .schemes = Clearing::describe(user_schemes),
            .metrics = ledger::with_consensus_metrics(declared_metrics()),
            .headline = "social_welfare",
            .properties = declared_properties(),
            .data = DataKind::places,
            .kernel_checks = {Node::Table{}, Node::Table{{"minute", 0}, {"servers", 37}, {"task_types", 7}},
                              Node::Table{{"uavs", 130}, {"servers", 2}}, Node::Table{{"uavs", 11}, {"servers", 131}}},
            .default_trials = 100'000,
            .default_audit_trials = 1000};
}

Sizes sizes_of(const Parameters& parameters) {
    return {parameters.uav_capacity(), parameters.servers, parameters.task_types};
}

class DoubleAuction final : public Model {
  public:
    explicit DoubleAuction(UserSchemes user_schemes)
        : Model(describe(user_schemes)), user_schemes_(std::move(user_schemes)) {}

    [[nodiscard]] Shape shape(const Setup& setup) const override {
        const Parameters parameters = read_with(read_parameters, setup.parameters);
        if (setup.data) {
            require_places(*setup.data, parameters.servers, "servers");
        }
        return shape_of(parameters, sizes_of(parameters));
    }

    std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const override {
        return std::make_unique<AuctionBatch>(setup, user_schemes_, stream,
                                              sizes_of(read_with(read_parameters, setup.parameters)), capacity);
    }

    LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const override {
        const Parameters parameters = read_with(read_parameters, setup.parameters);
        const GivenMarket given = read_market(market, parameters);
        require_memory(given.sizes().bytes_per_community(), "this market");
        auto batch = std::make_unique<AuctionBatch>(setup, user_schemes_, stream, given.sizes(), 1);
        batch->place(given);
        return {std::move(batch), shape_of(parameters, given.sizes())};
    }

    [[nodiscard]] Node data_sketch(const Setup& setup) const override {
        return Neighbourhoods(setup.data, read_with(read_parameters, setup.parameters).servers)
            .sketch(TrialRandom{setup.seed, 0}.words(Purpose::centre, 0).a);
    }

    [[nodiscard]] std::shared_ptr<ledger::Contract> contract(const Setup& setup) const override {
        return make_contract(setup, user_schemes_);
    }

  private:
    [[nodiscard]] Shape shape_of(const Parameters& parameters, Sizes sizes) const {
        return {.block_trials = block_within(500'000, static_cast<double>(sizes.links()) * sizes.task_types, 256),
                .bytes_per_trial = sizes.bytes_per_community(),
                .metrics = count_of(info().metrics) -
                           (parameters.consensus.nodes.enabled ? 0 : ledger::consensus_metric_count)};
    }

    UserSchemes user_schemes_;
};

}  // namespace

std::shared_ptr<const Model> make_model(UserSchemes user_schemes) {
    return std::make_shared<DoubleAuction>(std::move(user_schemes));
}

}  // namespace skybid::double_auction
