#pragma once

#include "host/base/memory_limit.hpp"
#include "host/engine/context.hpp"
#include "host/engine/episodes.hpp"
#include "host/engine/fields.hpp"
#include "host/engine/per_thread.hpp"
#include "host/engine/sheet.hpp"
#include "host/engine/showing.hpp"
#include "kernels/core/random.hpp"

namespace skybid {

template <class Store>
void fetch_all([[maybe_unused]] Store& store, [[maybe_unused]] int count) {
    if constexpr (requires { store.fetch(count); }) {
        store.fetch(count);
    }
}

/// The `Scoring` of a model that measures everything on the host.
template <class Store>
class HostScoring {
  public:
    template <class Context>
    HostScoring(const Context& /*context*/, Store& store, Sheet& /*sheet*/) : store_(store) {}

    void start(int count) { fetch_all(store_, count); }
    static void finish(int /*count*/) {}
    [[nodiscard]] static bool leaves_some() { return true; }

  private:
    Store& store_;
};

/// All that a model writes; docs/extending.md walks through one. Beside these functions it has two or three classes.
///
/// A `Store` is a batch of communities in a stream's memory, with the kernels that make them ready for clearing:
///     Store(context, sizes, stream, capacity)
///     draw(BatchRandom, count)     queues the drawing of these trials, and the kernels that follow it
///     community(index)             the host's view of one
///     place()                      queues those kernels for a given market, once it has been read into community 0
///     fetch(count)                 if it has kernels: queues copies of all that they made to the host
///
/// A `Clearing` runs schemes on the host, on one community at a time, with workspaces that last from one to the next:
///     Clearing(context, store)
///     start(count)                 optional: hears that the store holds a new batch
///     open(index)                  turns to this community, with every player telling the truth
///     showing                      optional: has `measure_users_schemes` run before `measure`
///
/// A `Scoring`, which is optional, measures whole batches by kernels on the sheet's stream:
///     Scoring(context, store, sheet)
///     start(count)                 queues those kernels if the sheet is on the device, and copies for the host
///     finish(count)                does the rest, once that has run
///     leaves_some()                whether `measure` must then add to each row
template <class ContextType, class SizesType, class StoreType, class ClearingType,
          class ScoringType = HostScoring<StoreType>>
struct Parts {
    using Context = ContextType;
    using Sizes = SizesType;
    using Store = StoreType;
    using Clearing = ClearingType;
    using Scoring = ScoringType;
    using Community = decltype(std::declval<Store&>().community(0));

    ModelInfo info;  ///< But for its parameters and schemes, which follow from the next two.
    typename Context::Parameters (*read_parameters)(ParameterReader&);
    std::vector<typename Context::SchemeEntry> schemes;

    Sizes (*drawn_sizes)(const Context&);
    Sizes (*given_sizes)(const Context&, const Node& market);
    Shape (*shape_of)(const Context&, const Sizes&);  ///< Also refuses parameters and data that do not go together.
    void (*declare_fields)(Fields&, Community);

    void (*measure)(Clearing&, Row);  ///< Null if the `Scoring` never leaves anything.
    void (*audit)(Clearing&, Findings&);
    Node (*outcome)(Clearing&, int slot);
    std::vector<Plot> (*pictures)(Clearing&, int slot) = nullptr;

    Node (*sketch_data)(const Context&) = nullptr;
    std::shared_ptr<ledger::Contract> (*make_contract)(const Context&) = nullptr;
    std::unique_ptr<Episodes> (*make_episodes)(const Context&, const Field& settings, int count) = nullptr;
};

template <class ModelParts>
class BatchOf final : public Batch {
    using Clearing = typename ModelParts::Clearing;

  public:
    BatchOf(const ModelParts& parts, typename ModelParts::Context context, const typename ModelParts::Sizes& sizes,
            Stream& stream, int capacity)
        : parts_(parts), context_(std::move(context)), stream_(stream), store_(context_, sizes, stream, capacity) {}

    void start(u64 first_trial, int count) override {
        SKYBID_EXPECT(count > 0);
        context_.first_trial = first_trial;
        store_.draw({context_.seed, first_trial}, count);
        start_clearing(count);
    }

    void place(const Field& market) {
        Fields::read(market, fields_of(0));
        store_.place();
        start_clearing(1);
    }

    void start_measuring(Sheet& sheet) override {
        if (!scoring_) {
            scoring_ = std::make_unique<typename ModelParts::Scoring>(context_, store_, sheet);
        }
        sheet.clear(count_);
        scoring_->start(count_);
    }

    void finish_measuring(Sheet& sheet) override {
        stream_.wait();
        scoring_->finish(count_);
        if (scoring_->leaves_some()) {
            const Rows rows = sheet.open_for_host();
            const int size = context_.largest_call();
            sheet.host().share_out(divide_up(count_, size), [&](int first_group, int end_group) {
                for (int first = first_group * size; first < end_group * size; first += size) {
                    measure_on_host(first, min(first + size, count_), rows);
                }
            });
        }
        sheet.gather();
    }

    void fetch() override {
        fetch_all(store_, count_);
        stream_.wait();
    }

    void audit(int index, Findings& findings) override { parts_.audit(open(index), findings); }
    Node market(int index, Detail detail) override { return Fields::write(fields_of(index), detail); }
    Node outcome(int index, int slot) override { return parts_.outcome(open(index), slot); }

    std::vector<Plot> pictures(int index, int slot) override {
        return parts_.pictures == nullptr ? std::vector<Plot>() : parts_.pictures(open(index), slot);
    }

    /// The calling thread's clearing.
    Clearing& open(int index) {
        SKYBID_EXPECT(index >= 0 && index < count_);
        Clearing& clearing = clearings_.own(context_, store_);
        clearing.open(index);
        return clearing;
    }

  private:
    void measure_on_host(int first, int end, Rows rows) {
        Clearing& clearing = clearings_.own(context_, store_);
        if constexpr (requires { clearing.showing; }) {
            if (context_.has_users_scheme()) {
                measure_users_schemes(clearing, first, end, rows);
            }
        }
        for (int index = first; index < end; ++index) {
            check_stop(context_.stop);
            clearing.open(index);
            parts_.measure(clearing, rows[index]);
        }
    }

    Fields::Declare fields_of(int index) {
        return [this, index](Fields& fields) { parts_.declare_fields(fields, store_.community(index)); };
    }

    void start_clearing(int count) {
        count_ = count;
        if constexpr (requires(Clearing clearing) { clearing.start(count); }) {
            clearings_.for_each([&](Clearing& clearing) { clearing.start(count); });
        }
    }

    const ModelParts& parts_;
    typename ModelParts::Context context_;
    Stream& stream_;
    typename ModelParts::Store store_;
    PerThread<Clearing> clearings_;
    std::unique_ptr<typename ModelParts::Scoring> scoring_;
    int count_ = 0;
};

template <class ModelParts>
class ModelOf final : public Model {
  public:
    explicit ModelOf(ModelParts parts) : Model(describe(parts)), parts_(std::move(parts)) {}

    [[nodiscard]] typename ModelParts::Context context_of(const Setup& setup, Device device = {}) const {
        typename ModelParts::Context context{read_with(parts_.read_parameters, setup.parameters),
                                             parts_.schemes,
                                             {},
                                             setup.seed,
                                             setup.data,
                                             setup.stop,
                                             setup.is_tentative,
                                             device.instructions,
                                             setup.parameters,
                                             setup.given_trial};
        for (const int scheme : setup.schemes) {
            context.schemes.push_back(&parts_.schemes.at(scheme));
        }
        return context;
    }

    [[nodiscard]] Shape shape(const Setup& setup) const override {
        const auto context = context_of(setup);
        Shape shape = complete(parts_.shape_of(context, parts_.drawn_sizes(context)));
        // Within limits, since a run saves nothing of a batch that is not finished.
        const double most = min(32.0 * shape.block_trials, 256e6 / max(shape.bytes_per_trial, 1.0));
        shape.least_batch = static_cast<int>(clamp<double>(most, 1, context.largest_call()));
        return shape;
    }

    std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const override {
        const auto context = context_of(setup, stream.device());
        return std::make_unique<BatchOf<ModelParts>>(parts_, context, parts_.drawn_sizes(context), stream, capacity);
    }

    LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const override {
        const auto context = context_of(setup, stream.device());
        const auto sizes = parts_.given_sizes(context, market.node());
        const Shape shape = complete(parts_.shape_of(context, sizes));
        require_memory(shape.least_bytes(), "this market");
        auto batch = std::make_unique<BatchOf<ModelParts>>(parts_, context, sizes, stream, 1);
        batch->place(market);
        return {std::move(batch), shape};
    }

    [[nodiscard]] Node data_sketch(const Setup& setup) const override {
        SKYBID_EXPECT(setup.data != nullptr);
        return parts_.sketch_data(context_of(setup));
    }

    [[nodiscard]] std::shared_ptr<ledger::Contract> contract(const Setup& setup) const override {
        if (parts_.make_contract == nullptr) {
            return nullptr;
        }
        const auto context = context_of(setup);
        for (const auto* scheme : context.schemes) {
            if (scheme->info.takes_turns) {
                reject(
                    "the scheme {} cannot clear a chain, which must follow from the signed orders alone; register one "
                    "that takes only the market",
                    scheme->info.name);
            }
        }
        return parts_.make_contract(context);
    }

    [[nodiscard]] std::unique_ptr<Episodes> make_episodes(const Setup& setup, const Field& settings,
                                                          int count) const override {
        if (parts_.make_episodes == nullptr) {
            return Model::make_episodes(setup, settings, count);
        }
        return parts_.make_episodes(context_of(setup), settings, count);
    }

  private:
    static ModelInfo describe(const ModelParts& parts) {
        ModelInfo info = parts.info;
        info.parameters = declarations_of(parts.read_parameters);
        for (const auto& scheme : parts.schemes) {
            info.schemes.push_back(scheme.info);
        }
        return info;
    }

    [[nodiscard]] Shape complete(Shape shape) const {
        if (shape.metrics == 0) {
            shape.metrics = count_of(info().metrics);
        }
        return shape;
    }

    ModelParts parts_;
};

/// For tests and benchmarks that use a model's parts one by one.
template <class ModelParts>
typename ModelParts::Context context_of(const Model& model, const Setup& setup, Device device = {}) {
    return dynamic_cast<const ModelOf<ModelParts>&>(model).context_of(setup, device);
}

}  // namespace skybid
