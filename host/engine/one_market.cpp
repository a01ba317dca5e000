#include "host/engine/one_market.hpp"

#include <limits>

#include "host/base/memory_limit.hpp"
#include "host/engine/job.hpp"
#include "host/engine/repeatability.hpp"

namespace skybid {

OneMarket::OneMarket(const Model& model, Setup setup, Device device, u64 trial)
    : model_(model), setup_(std::move(setup)), shape_(model.shape(setup_)), stream_(open_stream(device, setup_.stop)) {
    setup_.given_trial = trial;
    require_memory(shape_.least_bytes(), "one market of this size");
    batch_ = model.make_batch(setup_, *stream_, 1);
    batch_->start(trial, 1);
    batch_->fetch();
}

OneMarket::OneMarket(const Model& model, Setup setup, Device device, const Field& market)
    : model_(model), setup_(std::move(setup)), stream_(open_stream(device, setup_.stop)) {
    LoadedMarket loaded = model.load(setup_, *stream_, market);
    shape_ = std::move(loaded.shape);
    batch_ = std::move(loaded.batch);
    batch_->fetch();
}

Node OneMarket::file() {
    Node file = Node::Table{{"format", 1}, {"model", info().name}};
    file.set("seed", setup_.seed);
    file.set("trial", setup_.given_trial);
    file.set("parameters", setup_.parameters);
    file.set("market", batch_->market(0, Detail::given));
    return file;
}

Row OneMarket::measure() {
    if (!sheet_) {
        host_ = open_stream({none, stream_->device().instructions}, setup_.stop);
        sheet_ = std::make_unique<Sheet>(*stream_, *host_, Matching::host,
                                         plan_point(info(), count_of(setup_.schemes), 0, shape_, Task::run).rows(), 1);
    }
    batch_->start_measuring(*sheet_);
    batch_->finish_measuring(*sheet_);
    return sheet_->rows()[0];
}

Node OneMarket::solution() {
    const Row row = measure();
    Node schemes = Node::Table();
    for (int slot = 0; slot < count_of(setup_.schemes); ++slot) {
        Node metrics = Node::Table();
        for (int metric = 0; metric < shape_.metrics; ++metric) {
            metrics.set(info().metrics[metric].name, row.metrics(slot)[metric]);
        }
        Node::Table entries = batch_->outcome(0, slot).entries();
        entries.insert(entries.begin(), {"metrics", std::move(metrics)});
        schemes.set(info().schemes[setup_.schemes[slot]].name, std::move(entries));
    }
    return Node::Table{{"model", info().name}, {"schemes", std::move(schemes)}};
}

Findings OneMarket::audit(int only_property) {
    Findings findings(count_of(setup_.schemes), count_of(info().properties), Notes::written, only_property);
    if (setup_.is_tentative) {
        batch_->audit(0, findings);
    } else {
        audit_repeatably(*batch_, 0, info(), setup_.schemes, findings);
    }
    return findings;
}

u64 read_market_trial(const Field& document) {
    const auto trial = document.find("trial");
    return trial ? trial->integer({0, max_trials - 1}) : 0;
}

Scenario read_market_header(const Models& models, const Field& document) {
    check_format(document, 1);
    document.allow_only({"format", "model", "seed", "trial", "parameters", "market", "expected", "tolerance", "note"});
    Scenario scenario;
    scenario.model = share_model(models, document["model"]);
    scenario.schemes = usual_schemes(scenario.info());
    scenario.trials = 1;
    scenario.parameters = default_parameters(scenario.info().parameters);
    if (const auto parameters = document.find("parameters")) {
        set_parameters(scenario, *parameters);
    }
    if (const auto seed = document.find("seed")) {
        scenario.seed = seed->integer({0, std::numeric_limits<i64>::max()});
    }
    return scenario;
}

}  // namespace skybid
