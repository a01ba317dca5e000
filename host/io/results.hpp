#pragma once

#include "host/io/result_tables.hpp"

namespace skybid {

/// A mean with its 95% interval, as a result table holds it.
struct Estimate {
    double trials = 0;
    double mean = undefined;
    double half_width = undefined;
};

struct Quantiles {
    double p05 = undefined;
    double median = undefined;
    double p95 = undefined;
};

/// A run's tables by point, scheme and metric. The terminal's table and the report are both made from this.
class Results {
  public:
    Results(Scenario scenario, Document record, const ResultTables& tables);

    [[nodiscard]] const Scenario& scenario() const { return scenario_; }
    [[nodiscard]] const ModelInfo& info() const { return scenario_.info(); }
    [[nodiscard]] Field record() const { return Field(record_); }  ///< `run.json`.

    [[nodiscard]] int schemes() const { return count_of(scenario_.schemes); }
    [[nodiscard]] int metrics() const { return metrics_; }  ///< How many of the model's, from the first, the run has.
    [[nodiscard]] int subject() const { return scenario_.subject_slot(); }

    [[nodiscard]] const Estimate& mean(int point, int slot, int metric) const {
        return means_[place(point, slot, metric)];
    }

    [[nodiscard]] const Quantiles& quantiles(int point, int slot, int metric) const {
        return quantiles_[place(point, slot, metric)];
    }

    /// The subject less this slot, paired.
    [[nodiscard]] const Estimate& difference(int point, int slot, int metric) const {
        return differences_[place(point, slot, metric)];
    }

    /// By step; empty if the scheme has none.
    [[nodiscard]] const std::vector<Estimate>& series(int point, int slot, int index) const {
        SKYBID_EXPECT(slot < schemes() && index < count_of(info().series));
        return series_[(static_cast<std::size_t>(point) * schemes() + slot) * info().series.size() + index];
    }

  private:
    [[nodiscard]] std::size_t place(int point, int slot, int metric) const {
        SKYBID_EXPECT(slot < schemes() && metric < count_of(info().metrics));
        return (static_cast<std::size_t>(point) * schemes() + slot) * info().metrics.size() + metric;
    }

    Document record_;
    Scenario scenario_;
    int metrics_ = 0;
    std::vector<Estimate> means_;
    std::vector<Quantiles> quantiles_;
    std::vector<Estimate> differences_;
    std::vector<std::vector<Estimate>> series_;
};

/// From the files of a finished run. It needs none of the users' schemes that ran.
[[nodiscard]] Results read_results(const Models& models, const std::string& folder);

/// The same from their contents, by name.
[[nodiscard]] Results read_results(const Models& models, const std::map<std::string, std::string>& files);

}  // namespace skybid
