#pragma once

#include "host/engine/figure_request.hpp"

namespace skybid {

inline constexpr i64 max_trials = 1'000'000'000'000;
inline constexpr i64 max_points = 100'000;

struct SweptKey {
    const ParameterInfo* parameter;
    Node::List values;
};

/// A checked scenario, with every default filled in.
struct Scenario {
    std::shared_ptr<const Model> model;
    std::string source;  ///< The file or name that the user gave.
    std::string title;
    std::vector<int> schemes;
    int subject = none;  ///< The scheme that the others are compared with, if one is named.
    u64 trials = 0;
    u64 seed = 1;
    Node parameters;
    std::vector<SweptKey> sweep;  ///< The first key changes slowest.
    std::vector<FigureRequest> figures;
    Node data;  ///< The `[data]` table as given, or null.
    std::shared_ptr<const Dataset> dataset;

    [[nodiscard]] const ModelInfo& info() const { return model->info(); }
    [[nodiscard]] const std::string& scheme_name(int slot) const { return info().schemes[schemes[slot]].name; }

    /// Refuses a subject that is not among the schemes.
    [[nodiscard]] int subject_slot() const;
    [[nodiscard]] int point_count() const;

    /// For each swept key, the place of this point's value.
    [[nodiscard]] std::vector<int> coordinates(int point) const;

    /// The swept values, as tables show them.
    [[nodiscard]] Names labels(int point) const;
    /// The same as "uavs = 5".
    [[nodiscard]] Names assignments(int point) const;
    [[nodiscard]] Names swept_names() const;
    [[nodiscard]] Setup setup(int point) const;

    /// The arguments of `sample` that give this trial's market.
    [[nodiscard]] std::string sample_arguments(int point, u64 trial) const;

    /// In the shape of a scenario file; `read_scenario` gives the same scenario back.
    [[nodiscard]] Node to_node() const;
};

/// As `find_model`, for a scenario to keep.
[[nodiscard]] std::shared_ptr<const Model> share_model(const Models& models, const Field& name);

/// Checks a scenario's document. Leaves `dataset` for the caller to load, and `schemes` and `trials` empty if not
/// given.
[[nodiscard]] Scenario read_scenario(const Models& models, const Field& document);

/// Sets those of a scenario's keys that the table has, but for `format` and `model`.
void apply_keys(Scenario& scenario, const Field& table);

// Each takes a table of parameter names, from a file or from options.
void set_parameters(Scenario& scenario, const Field& table);
void add_sweep(Scenario& scenario, const Field& table);

[[nodiscard]] std::vector<int> read_schemes(const ModelInfo& info, const Field& list);

/// Every scheme of the model.
[[nodiscard]] std::vector<int> all_schemes(const ModelInfo& info);

/// Those that run when none is named: the first release's, and the user's own.
[[nodiscard]] std::vector<int> usual_schemes(const ModelInfo& info);

}  // namespace skybid
