#pragma once

#include "host/engine/scenario.hpp"
#include "host/engine/sheet.hpp"

namespace skybid {

/// A single market, drawn or given, whose kernels have run.
class OneMarket {
  public:
    /// Trial `trial` of a setup.
    OneMarket(const Model& model, Setup setup, Device device, u64 trial);

    /// A market file's `market`.
    OneMarket(const Model& model, Setup setup, Device device, const Field& market);

    [[nodiscard]] const ModelInfo& info() const { return model_.info(); }
    [[nodiscard]] const Shape& shape() const { return shape_; }
    [[nodiscard]] Batch& batch() { return *batch_; }

    /// The whole market file.
    [[nodiscard]] Node file();

    /// What `solve` prints.
    [[nodiscard]] Node solution();

    /// Valid while the market lives.
    [[nodiscard]] Row measure();
    [[nodiscard]] Findings audit(int only_property = none);

  private:
    const Model& model_;
    Setup setup_;
    Shape shape_;
    std::unique_ptr<Stream> stream_;
    std::unique_ptr<Stream> host_;
    std::unique_ptr<Sheet> sheet_;
    std::unique_ptr<Batch> batch_;
};

/// Which trial a market file is, for users' schemes; 0 if it does not say.
[[nodiscard]] u64 read_market_trial(const Field& document);

/// The model, parameters and seed of a market file, with its usual schemes.
[[nodiscard]] Scenario read_market_header(const Models& models, const Field& document);

}  // namespace skybid
