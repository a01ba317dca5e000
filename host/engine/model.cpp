#include "host/engine/model.hpp"

#include "host/engine/episodes.hpp"

namespace skybid {

std::unique_ptr<Episodes> Model::make_episodes(const Setup& /*setup*/, const Field& /*settings*/, int /*count*/) const {
    reject("{} has no slots, so a policy has no steps to take in it", info_.name);
}

const Model& find_model(const Models& models, const Field& name) {
    Names names;
    for (const auto& model : models) {
        names.push_back(model->info().name);
    }
    return *models[name.choice(names)];
}

int usual_subject_slot(const ModelInfo& info, const std::vector<int>& schemes) {
    for (int slot = 0; slot < count_of(schemes); ++slot) {
        if (info.schemes[schemes[slot]].origin == Origin::paper) {
            return slot;
        }
    }
    return 0;
}

int headline_index(const ModelInfo& info) { return find_name(names_of(info.metrics), info.headline); }

int surplus_behind(const ModelInfo& info, int metric) {
    const bool is_flattered = info.budget && find_name(info.budget->flattered, info.metrics[metric].name) != none;
    return is_flattered ? find_name(names_of(info.metrics), info.budget->surplus) : none;
}

int block_within(double budget, double cost_per_trial, int most) {
    int trials = 1;
    while (2 * trials <= most && 2 * trials * cost_per_trial <= budget) {
        trials *= 2;
    }
    return trials;
}

}  // namespace skybid
