#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "host/base/error.hpp"
#include "host/base/plot.hpp"
#include "host/engine/fields.hpp"
#include "host/engine/findings.hpp"
#include "host/engine/market_list.hpp"
#include "host/engine/parameters.hpp"
#include "host/engine/requirement.hpp"
#include "kernels/statistics/row.hpp"

namespace skybid {

class Episodes;
class Sheet;
class Stream;
struct Dataset;

namespace ledger {
class Contract;
}

enum class Better { higher, lower, neither };

/// A scheme added later runs only when named, and a checkpoint of format 1 lacks what was added later.
enum class Since { first_release, later };

/// A share lies from 0 to 1.
enum class Scale { any, share };

/// A metric or a series.
struct Quantity {
    std::string name;
    std::string label;  ///< For charts and reports, like every label.
    std::string unit;
    Better better = Better::neither;
    std::string help;
    Scale scale = Scale::any;
    Since since = Since::first_release;
};

enum class Origin { paper, baseline, benchmark, ours, user };

/// A hash of each thing that a scheme uses, by its name.
using SchemeParts = std::map<std::string, std::string>;

/// What must be unchanged for a user's scheme to count as the same one.
struct Fingerprint {
    std::string executable;
    std::string libraries;
    std::string version;                        ///< The user's own word.
    bool needs_version = false;                 ///< It is written in another language, in which no hash can tell all.
    SchemeParts parts{};                        ///< Of such a scheme with a version, before its first call.
    Names unhashed{};                           ///< What it uses beside those.
    std::function<SchemeParts()> read_parts{};  ///< As they are now.
};

/// How another program is made to decide a scheme. Other ranks are sent this.
struct ExternalCommand {
    std::string option;  ///< NAME=COMMAND.
    std::string model;
    double timeout_s = 0;
    std::string version;   ///< That the program gave;
    std::string stand_in;  ///< or else a text that no other run has.

    static void fields(auto& self, auto& archive) {
        archive(self.option, self.model, self.timeout_s, self.version, self.stand_in);
    }
};

struct SchemeInfo {
    std::string name;
    std::string label;  ///< Empty for a user's scheme that gives none.
    Origin origin = Origin::baseline;
    std::string help;
    Since since = Since::first_release;
    Fingerprint fingerprint;
    int batch = 1;             ///< How many markets a user's scheme would like in one call.
    bool takes_turns = false;  ///< It is told more than the market, such as the trial's number.
    std::optional<ExternalCommand> external;
    std::string caveat{};  ///< A sentence for wherever it is said to lead.

    [[nodiscard]] const std::string& label_or_name() const { return label.empty() ? name : label; }
};

struct PropertyInfo {
    std::string name;
    std::string cases;  ///< What one test within a market looks at: "trades".
    std::string worst;  ///< What the size of a violation is.
    Since since = Since::first_release;
};

/// Of a model's draws and arithmetic. docs/extending.md says when to raise each.
struct Revision {
    u32 current = 1;
    u32 oldest_sound = 1;  ///< Trials of earlier ones were wrong, and are never mixed with new ones.
};

/// Names the metrics of a model in which a scheme can pay out more than it takes in.
struct Budget {
    std::string surplus;
    Names flattered;  ///< By a deficit, which they do not count.
    std::string net;  ///< The headline metric, with the deficit counted.
};

enum class DataKind { nothing, places, trace };

struct ModelInfo {
    std::string name;
    std::string summary;
    std::string citation;
    std::string bibtex;  ///< Of the paper, under the model's name as its key.
    Revision revision;
    std::vector<ParameterInfo> parameters;
    std::vector<SchemeInfo> schemes;
    std::vector<Quantity> metrics;
    std::string headline;
    std::string undefined_reason;  ///< Why a trial may lack the headline metric.
    std::vector<Quantity> series;
    std::string step;  ///< What a series counts: "slot".
    std::vector<PropertyInfo> properties;
    /// What a counterexample may shed, the weightiest first. By default, the items of the market's own lists.
    std::vector<MarketList> market_lists;
    DataKind data = DataKind::nothing;
    /// Small changes to the parameters that between them launch every kernel, for `devices --check`.
    std::vector<Node> kernel_checks;
    u64 default_trials = 0;
    u64 default_audit_trials = 0;
    Requirements requirements;
    std::optional<Budget> budget;
};

/// Everything that decides a trial's result, but for its number.
struct Setup {
    Node parameters;  ///< Checked and complete.
    std::vector<int>
        schemes;  ///< Indices into the model's. A scheme's *slot* is its place here. With none, markets are only drawn.
    u64 seed = 1;
    std::shared_ptr<const Dataset> data;
    const StopFlag* stop = nullptr;
    u64 given_trial = 0;        ///< The number of a market that is given and not drawn, for users' schemes.
    bool is_tentative = false;  ///< The market is of our own making, and a scheme that fails on it may be asked again.
};

/// What the engine must know of a point before it runs.
struct Shape {
    /// Statistics merge in blocks, so this must not depend on the schemes or the machine. Aim at some milliseconds of
    /// work.
    int block_trials = 1;
    double bytes_per_trial = 0;
    double working_bytes = 0;  ///< What a thread needs beside them, however many trials its batch has.
    int cpu_batch = 0;         ///< 0 lets the engine fit a batch to the cache.
    int least_batch = 1;       ///< That users' schemes would like; the skeleton sets it.
    int metrics =
        0;  ///< How many of the model's metrics, from the first, this point reports; a model may give 0 for all.
    int steps = 0;       ///< Of each series.
    Names slow_schemes;  ///< Left out unless asked for.
    Names warnings;

    [[nodiscard]] double least_bytes() const { return bytes_per_trial + working_bytes; }
};

/// Consecutive trials of one point, or one given market. Used by one thread at a time, but for `audit`.
class Batch {
  public:
    virtual ~Batch() = default;

    /// Queues the drawing of these trials and the kernels that follow it.
    virtual void start(u64 first_trial, int count) = 0;

    /// Queues the built-in schemes, or the copies that the host needs to run them. A batch keeps to one sheet.
    virtual void start_measuring(Sheet& sheet) = 0;

    /// Waits for those, and measures the rest on the host.
    virtual void finish_measuring(Sheet& sheet) = 0;

    /// Brings the markets to the host. The calls below may follow, with `index` counting from the first trial.
    virtual void fetch() = 0;

    virtual void audit(int index, Findings& findings) = 0;

    /// The `market` of a market file.
    [[nodiscard]] virtual Node market(int index, Detail detail) = 0;

    /// What the scheme in this slot decided: its trades, prices or plans.
    [[nodiscard]] virtual Node outcome(int index, int slot) = 0;

    [[nodiscard]] virtual std::vector<Plot> pictures(int index, int slot) = 0;
};

/// A given market, started on a stream.
struct LoadedMarket {
    std::unique_ptr<Batch> batch;
    Shape shape;
};

/// One paper's world. It has no state, so all threads share it.
class Model {
  public:
    explicit Model(ModelInfo info) : info_(std::move(info)) {}
    virtual ~Model() = default;

    [[nodiscard]] const ModelInfo& info() const { return info_; }

    /// Also refuses parameters and data that do not go together.
    [[nodiscard]] virtual Shape shape(const Setup& setup) const = 0;

    [[nodiscard]] virtual std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const = 0;
    [[nodiscard]] virtual LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const = 0;

    /// The data as the model sees them, with the community of trial 0. For a setup that has data.
    [[nodiscard]] virtual Node data_sketch(const Setup& /*setup*/) const { return {}; }

    /// For a model whose trades can be recorded on a chain; `scheme` clears them.
    [[nodiscard]] virtual std::shared_ptr<ledger::Contract> contract(const Setup& /*setup*/) const { return nullptr; }

    /// For a model that has slots. `settings` are those of its policies.
    [[nodiscard]] virtual std::unique_ptr<Episodes> make_episodes(const Setup& setup, const Field& settings,
                                                                  int count) const;

  private:
    ModelInfo info_;
};

using Models = std::vector<std::shared_ptr<const Model>>;

[[nodiscard]] const Model& find_model(const Models& models, const Field& name);

/// The slot of the paper's scheme, or else the first: what the others are compared with, unless one is named.
[[nodiscard]] int usual_subject_slot(const ModelInfo& info, const std::vector<int>& schemes);

[[nodiscard]] int headline_index(const ModelInfo& info);

/// The index of the surplus, if a deficit flatters this metric; or `none`.
[[nodiscard]] int surplus_behind(const ModelInfo& info, int metric);

/// Of a mean surplus. Prices that balance may still differ in their last digits.
[[nodiscard]] inline bool is_deficit(double surplus) { return surplus < -1e-6; }

/// The largest power of two of trials, from 1 to `most`, whose cost stays within `budget`.
[[nodiscard]] int block_within(double budget, double cost_per_trial, int most);

}  // namespace skybid
