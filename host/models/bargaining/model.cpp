#include "host/models/bargaining/model.hpp"

#include "host/base/memory_limit.hpp"
#include "host/models/bargaining/audit.hpp"
#include "host/models/bargaining/history.hpp"
#include "host/models/bargaining/market_file.hpp"
#include "host/models/bargaining/metrics.hpp"

namespace skybid::bargaining {
namespace {

ModelInfo describe(const UserSchemes& user_schemes) {
    return {
        .name = "bargaining",
        .summary = "Moving users' tasks negotiate with a station and UAVs, which fly to serve them",
        .citation =
            "Z. Sun, G. Sun, L. He, F. Mei, S. Liang and Y. Liu, \"A Two Time-Scale Joint Optimization Approach for "
            "UAV-assisted MEC\", IEEE INFOCOM, 2024",
        .parameters = declarations_of(read_parameters),
        .schemes = describe_schemes(user_schemes),
        .metrics = declared_metrics(),
        .headline = "system_utility",
        .undefined_reason = "the search of a slot passed its limit of 1,000,000 nodes",
        .series = declared_series(),
        .step = "slot",
        .properties = declared_properties(),
        .data = DataKind::trace,
        .kernel_checks =
            {Node::Table{
                 {"slots", 9}, {"epoch_slots", 3}, {"area_m", 50}, {"task_probability", 0.2}, {"negotiation_steps", 2}},
             Node::Table{{"slots", 3}, {"users", 35}, {"uavs", 0}, {"local_first", false}, {"negotiation_steps", 1}}},
        .default_trials = 1000,
        .default_audit_trials = 20};
}

std::shared_ptr<const Stretches> trace_of(const Setup& setup, const Parameters& parameters) {
    if (setup.data && setup.data->simultaneous != 0) {
        reject("`simultaneous` is for procurement; bargaining always pools the movers, so leave it out");
    }
    return setup.data ? Stretches::of(*setup.data, {parameters.laws.area_m, parameters.laws.area_m},
                                      parameters.rules.epoch_s())
                      : nullptr;
}

class BargainingBatch final : public Batch {
  public:
    BargainingBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes, int capacity)
        : setup_(setup),
          parameters_(read_with(read_parameters, setup.parameters)),
          stream_(stream),
          trace_(trace_of(setup, parameters_)),
          markets_(stream, parameters_, sizes, capacity),
          states_(stream) {
        for (const int scheme : setup.schemes) {
            runners_.emplace_back(stream, setup_, parameters_.rules, user_schemes, scheme, capacity, sizes.slots);
        }
    }

    void place(const GivenMarket& market) {
        markets_.place(market);
        start_schemes(1);
    }

    void start(u64 first_trial, int count) override {
        markets_.draw({setup_.seed, first_trial}, count, trace_.get());
        start_schemes(count);
    }

    void finish() override { stream_.wait(); }

    void measure(int index, Row& row) override {
        for (int slot = 0; slot < count_of(runners_); ++slot) {
            score(runners_[slot].outcome(markets_, index), rule_of(setup_.schemes[slot]), markets_.task_count(index),
                  parameters_.rules.slot_s, row, slot);
        }
    }

    void audit(int index, Findings& findings) override {
        for (int slot = 0; slot < count_of(runners_); ++slot) {
            Auditor auditor(parameters_.rules, rule_of(setup_.schemes[slot]), findings, slot);
            try {
                if (!runners_[slot].replay(markets_, index, auditor)) {
                    findings.discard(slot);
                }
            } catch (const Infeasible& outcome) {
                findings.test(slot, Property::feasibility).check_flaw(outcome.flaw);
            }
        }
    }

    Node market(int index) override { return market_node(markets_.for_host()[index]); }

    Node outcome(int index, int slot) override {
        History history(markets_.for_host()[index]);
        return runners_[slot].replay(markets_, index, history) ? history.outcome() : Node::Table{};
    }

    std::vector<Plot> pictures(int index, int slot) override {
        History history(markets_.for_host()[index]);
        return runners_[slot].replay(markets_, index, history) ? std::vector{history.picture()} : std::vector<Plot>();
    }

  private:
    void start_schemes(int count) {
        for (SchemeRunner& runner : runners_) {
            runner.start(markets_, count, states_);
        }
    }

    Setup setup_;
    Parameters parameters_;
    Stream& stream_;
    std::shared_ptr<const Stretches> trace_;
    MarketStore markets_;
    Workspace states_;
    std::vector<SchemeRunner> runners_;
};

class Bargaining final : public Model {
  public:
    explicit Bargaining(UserSchemes user_schemes)
        : Model(describe(user_schemes)), user_schemes_(std::move(user_schemes)) {}

    [[nodiscard]] Shape shape(const Setup& setup) const override {
        const Parameters parameters = read_with(read_parameters, setup.parameters);
        static_cast<void>(trace_of(setup, parameters));
        return shape_of(setup, parameters.rules, Sizes::of(parameters));
    }

    std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const override {
        return std::make_unique<BargainingBatch>(setup, user_schemes_, stream,
                                                 Sizes::of(read_with(read_parameters, setup.parameters)), capacity);
    }

    LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const override {
        const Rules rules = read_with(read_parameters, setup.parameters).rules;
        const GivenMarket given = read_market(market);
        const Shape shape = shape_of(setup, rules, given.sizes(rules));
        require_memory(shape.bytes_per_trial, "this market");
        auto batch = std::make_unique<BargainingBatch>(setup, user_schemes_, stream, given.sizes(rules), 1);
        batch->place(given);
        return {std::move(batch), shape};
    }

    [[nodiscard]] Node data_sketch(const Setup& setup) const override {
        const Parameters parameters = read_with(read_parameters, setup.parameters);
        std::vector<Path> paths(parameters.users);
        for (int user = 0; user < parameters.users; ++user) {
            paths[user] = traced_path(*trace_of(setup, parameters), parameters.rules, {setup.seed, 0}, user,
                                      Sizes::of(parameters).epochs);
        }
        return sketch_trace(*setup.data, {parameters.laws.area_m, parameters.laws.area_m}, paths);
    }

  private:
    [[nodiscard]] Shape shape_of(const Setup& setup, const Rules& rules, Sizes sizes) const {
        // Large trials fill the lanes by themselves, and smaller groups of them stop sooner when asked.
        const double cost = (sizes.task_capacity + sizes.slots) * sizes.servers;
        return {.block_trials = block_within(1e6, cost, 64),
                .bytes_per_trial = sizes.bytes_per_community(rules, count_of(setup.schemes)),
                .cpu_batch = block_within(1e6, cost, cpu_group_size),
                .metrics = count_of(info().metrics),
                .steps = sizes.slots};
    }

    UserSchemes user_schemes_;
};

}  // namespace

std::shared_ptr<const Model> make_model(UserSchemes user_schemes) {
    return std::make_shared<Bargaining>(std::move(user_schemes));
}

}  // namespace skybid::bargaining
