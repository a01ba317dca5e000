#pragma once

#include "host/engine/schemes.hpp"

namespace skybid {

/// A model as a finished run knew it: with the names of the users' schemes that ran, which this program may not have.
/// It describes results, and cannot make any.
class RecordedModel final : public Model {
  public:
    using Model::Model;

    [[nodiscard]] static std::shared_ptr<const Model> of(const Models& models, const Field& record) {
        const Field scenario = record["scenario"];
        const auto labels = record.find("labels");
        ModelInfo info = find_model(models, scenario["model"]).info();
        const auto add = [&](const Field& name) {
            if (find_name(names_of(info.schemes), name.text()) == none) {
                check_scheme_name(name.text());
                const auto label = labels ? labels->find(name.text()) : std::nullopt;
                info.schemes.push_back({name.text(), label ? label->text() : "", Origin::user, "A user's scheme"});
            }
        };
        for (const Field& name : scenario["schemes"].items({1, 1000})) {
            add(name);
        }
        if (const auto figures = scenario.find("figure")) {
            for (const Field& figure : figures->items({0, 200})) {
                if (const auto name = figure.find("relative_to")) {
                    add(*name);
                }
                for (const Field& name :
                     figure.find("schemes") ? figure["schemes"].items({1, 1000}) : std::vector<Field>()) {
                    add(name);
                }
            }
        }
        return std::make_shared<RecordedModel>(std::move(info));
    }

    [[nodiscard]] Shape shape(const Setup& /*setup*/) const override { refuse(); }
    std::unique_ptr<Batch> make_batch(const Setup& /*setup*/, Stream& /*stream*/, int /*capacity*/) const override {
        refuse();
    }
    LoadedMarket load(const Setup& /*setup*/, Stream& /*stream*/, const Field& /*market*/) const override { refuse(); }

  private:
    [[noreturn]] static void refuse() { fail("the record of a run cannot run"); }
};

}  // namespace skybid
