#include "host/engine/scenario.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "host/base/format.hpp"

namespace skybid {

int Scenario::subject_slot() const {
    if (subject == none) {
        return usual_subject_slot(info(), schemes);
    }
    const auto found = std::find(schemes.begin(), schemes.end(), subject);
    if (found == schemes.end()) {
        reject("{}: the subject {} is not among the schemes that run; add it to them, or name another", source,
               info().schemes[subject].name);
    }
    return static_cast<int>(found - schemes.begin());
}

int Scenario::point_count() const {
    int count = 1;
    for (const SweptKey& key : sweep) {
        count *= count_of(key.values);
    }
    return count;
}

std::vector<int> Scenario::coordinates(int point) const {
    std::vector<int> places(sweep.size());
    for (int key = count_of(sweep) - 1; key >= 0; --key) {
        places[key] = point % count_of(sweep[key].values);
        point /= count_of(sweep[key].values);
    }
    return places;
}

Names Scenario::labels(int point) const {
    const std::vector<int> places = coordinates(point);
    Names labels;
    for (int key = 0; key < count_of(sweep); ++key) {
        labels.push_back(display(*sweep[key].parameter, sweep[key].values[places[key]]));
    }
    return labels;
}

Names Scenario::assignments(int point) const {
    Names parts = labels(point);
    for (int key = 0; key < count_of(parts); ++key) {
        parts[key] = sweep[key].parameter->name + " = " + parts[key];
    }
    return parts;
}

Names Scenario::swept_names() const {
    Names names;
    for (const SweptKey& key : sweep) {
        names.push_back(key.parameter->name);
    }
    return names;
}

Setup Scenario::setup(int point) const {
    Setup setup{parameters, schemes, seed, dataset};
    const std::vector<int> places = coordinates(point);
    for (int key = 0; key < count_of(sweep); ++key) {
        setup.parameters.set(sweep[key].parameter->name, sweep[key].values[places[key]]);
    }
    return setup;
}

std::string Scenario::sample_arguments(int point, u64 trial) const {
    // Only the file names the data, and its own parameters must then all be overridden.
    const bool needs_file = !data.is_null();
    std::string arguments =
        fmt::format("{} --trial {} --seed {}", needs_file ? shell_word(source) : info().name, trial, seed);
    const Node values = setup(point).parameters;
    for (const ParameterInfo& parameter : info().parameters) {
        if (const Node& value = values.at(parameter.name); needs_file || value != parameter.fallback) {
            arguments += " --set " + shell_word(parameter.name + "=" + display(parameter, value));
        }
    }
    return arguments;
}

Node Scenario::to_node() const {
    Node fixed = parameters;
    Node swept = Node::Table();
    for (const SweptKey& key : sweep) {
        fixed.erase(key.parameter->name);
        swept.set(key.parameter->name, key.values);
    }
    Node node = Node::Table{{"format", 1},
                            {"title", title},
                            {"model", info().name},
                            {"schemes", list_of(count_of(schemes), [&](int slot) { return scheme_name(slot); })},
                            {"trials", trials},
                            {"seed", seed},
                            {"parameters", fixed},
                            {"sweep", swept},
                            {"figure", list_of(count_of(figures), [&](int i) { return figures[i].given; })}};
    // The usual subject is left out, so that naming it changes no hash.
    if (subject != none && !schemes.empty() && subject_slot() != usual_subject_slot(info(), schemes)) {
        node.set("subject", info().schemes[subject].name);
    }
    if (!data.is_null()) {
        node.set("data", data);
    }
    return node;
}

std::vector<int> read_schemes(const ModelInfo& info, const Field& list) {
    std::vector<int> schemes;
    for (const Field& name : list.items({1, 1000})) {
        const int scheme = name.choice(names_of(info.schemes));
        if (std::find(schemes.begin(), schemes.end(), scheme) != schemes.end()) {
            name.reject("is named twice; name each scheme once");
        }
        schemes.push_back(scheme);
    }
    return schemes;
}

std::vector<int> all_schemes(const ModelInfo& info) {
    std::vector<int> schemes(info.schemes.size());
    std::iota(schemes.begin(), schemes.end(), 0);
    return schemes;
}

std::vector<int> usual_schemes(const ModelInfo& info) {
    std::vector<int> schemes = all_schemes(info);
    std::erase_if(schemes, [&](int scheme) { return info.schemes[scheme].since == Since::later; });
    return schemes;
}

void set_parameters(Scenario& scenario, const Field& table) {
    apply_parameters(scenario.info().parameters, table, scenario.parameters);
    std::erase_if(scenario.sweep, [&](const SweptKey& key) { return table.find(key.parameter->name).has_value(); });
}

void add_sweep(Scenario& scenario, const Field& table) {
    const Names names = names_of(scenario.info().parameters);
    table.allow_only(names);
    for (const std::string& name : table.keys()) {
        SweptKey key{&scenario.info().parameters[find_name(names, name)], {}};
        std::set<std::string> seen;
        for (const Field& value : table[name].items({1, max_points})) {
            key.values.push_back(key.parameter->normalise(value));
            if (!seen.insert(to_json(key.values.back())).second) {
                value.reject("is swept twice; give each value once");
            }
        }
        const int known = find_name(scenario.swept_names(), name);
        const double others =
            static_cast<double>(scenario.point_count()) / (known == none ? 1 : count_of(scenario.sweep[known].values));
        if (const double points = others * count_of(key.values); points > max_points) {
            table[name].reject(fmt::format("brings the sweep to {} points; the limit is {}", format_count(points),
                                           format_count(max_points)));
        }
        (known == none ? scenario.sweep.emplace_back() : scenario.sweep[known]) = std::move(key);
    }
}

std::shared_ptr<const Model> share_model(const Models& models, const Field& name) {
    const Model* found = &find_model(models, name);
    return *std::find_if(models.begin(), models.end(), [&](const auto& model) { return model.get() == found; });
}

void apply_keys(Scenario& scenario, const Field& table) {
    if (const auto title = table.find("title")) {
        scenario.title = title->text();
    }
    if (const auto schemes = table.find("schemes")) {
        scenario.schemes = read_schemes(scenario.info(), *schemes);
    }
    if (const auto subject = table.find("subject")) {
        scenario.subject = subject->choice(names_of(scenario.info().schemes));
    }
    if (const auto trials = table.find("trials")) {
        scenario.trials = trials->integer({1, max_trials});
    }
    if (const auto seed = table.find("seed")) {
        scenario.seed = seed->integer({0, std::numeric_limits<i64>::max()});
    }
    if (const auto parameters = table.find("parameters")) {
        set_parameters(scenario, *parameters);
    }
    if (const auto sweep = table.find("sweep")) {
        add_sweep(scenario, *sweep);
    }
    if (const auto figures = table.find("figure")) {
        scenario.figures.clear();
        for (const Field& figure : figures->items({0, 200})) {
            scenario.figures.push_back(read_figure(scenario.info(), figure));
        }
    }
    if (const auto data = table.find("data")) {
        scenario.data = data->node();
    }
}

Scenario read_scenario(const Models& models, const Field& document) {
    check_format(document, 1);
    document.allow_only({"format", "title", "model", "schemes", "subject", "trials", "seed", "parameters", "sweep",
                         "data", "figure", "claim", "uncertain"});
    Scenario scenario;
    scenario.model = share_model(models, document["model"]);
    scenario.parameters = default_parameters(scenario.info().parameters);
    apply_keys(scenario, document);
    return scenario;
}

}  // namespace skybid
