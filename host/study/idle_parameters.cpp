#include "host/study/idle_parameters.hpp"

#include <algorithm>

#include "host/io/result_tables.hpp"

namespace skybid::study {
namespace {

/// Whether some point has this value of a parameter, or with `is_wanted` false another one.
bool some_point_has(const Scenario& scenario, const std::string& key, const std::string& value, bool is_wanted) {
    const std::vector<ParameterInfo>& parameters = scenario.info().parameters;
    const ParameterInfo& parameter = parameters.at(find_name(names_of(parameters), key));
    const int swept = find_name(scenario.swept_names(), key);
    const Node::List values = swept == none ? Node::List{scenario.parameters.at(key)} : scenario.sweep[swept].values;
    return std::any_of(values.begin(), values.end(),
                       [&](const Node& own) { return (display(parameter, own) == value) == is_wanted; });
}

bool runs_one_of(const Scenario& scenario, const Names& wanted) {
    const std::vector<int> schemes = scenario.schemes.empty() ? usual_schemes(scenario.info()) : scenario.schemes;
    return std::any_of(schemes.begin(), schemes.end(),
                       [&](int scheme) { return find_name(wanted, scenario.info().schemes[scheme].name) != none; });
}

/// Empty if the requirement is met.
std::string describe_lack(const Requirement& needed, const Scenario& scenario, bool is_drawn) {
    switch (needed.kind) {
        case Requirement::Kind::value:
            return some_point_has(scenario, needed.key, needed.values[0], true)
                       ? ""
                       : fmt::format("needs {} = {}", needed.key, needed.values[0]);
        case Requirement::Kind::other_value:
            return some_point_has(scenario, needed.key, needed.values[0], false)
                       ? ""
                       : fmt::format("is not used while {} = {}", needed.key, needed.values[0]);
        case Requirement::Kind::scheme:
            return runs_one_of(scenario, needed.values) ? "" : "needs the scheme " + join(needed.values, " or ");
        case Requirement::Kind::no_data: return scenario.data.is_null() ? "" : "is not used with data";
        case Requirement::Kind::drawn_market: break;
    }
    return is_drawn ? "" : "only says how markets are drawn, and this one is given";
}

/// A point's means, with the undefined ones made equal.
std::vector<std::vector<double>> means_by_point(const Scenario& scenario, const Table& summary) {
    std::vector<std::vector<double>> means(scenario.point_count());
    const std::vector<double>& column = summary.values("mean");
    for (std::size_t row = 0; row < summary.rows(); ++row) {
        means[point_of_row(scenario, summary, row)].push_back(is_defined(column[row]) ? column[row] : infinity);
    }
    return means;
}

}  // namespace

void IdleParameters::add(const Scenario& scenario, const std::string& parameter, bool is_drawn) {
    for (const Requirement& needed : scenario.info().requirements) {
        if (find_name(needed.parameters, parameter) == none) {
            continue;
        }
        if (const std::string lack = describe_lack(needed, scenario, is_drawn); !lack.empty()) {
            lacks_.emplace(parameter, lack);
            return;
        }
    }
    effective_.insert(parameter);
}

void IdleParameters::add(const Scenario& scenario) {
    for (const ParameterInfo& parameter : scenario.info().parameters) {
        if (scenario.parameters.at(parameter.name) != parameter.fallback ||
            find_name(scenario.swept_names(), parameter.name) != none) {
            add(scenario, parameter.name, true);
        }
    }
}

void IdleParameters::add_market(const Scenario& scenario, const Names& overrode) {
    for (const std::string& parameter : overrode) {
        add(scenario, parameter, false);
    }
}

Names IdleParameters::warnings() const {
    Names lines;
    for (const auto& [parameter, lack] : lacks_) {
        if (is_idle(parameter)) {
            lines.push_back(fmt::format("{} has no effect here, since it {}", parameter, lack));
        }
    }
    return lines;
}

Names idle_sweep_warnings(const Scenario& scenario, const Table& summary) {
    IdleParameters idle;
    idle.add(scenario);
    const std::vector<std::vector<double>> means = means_by_point(scenario, summary);
    Names lines;
    int stride = scenario.point_count();
    for (const SweptKey& key : scenario.sweep) {
        const int count = count_of(key.values);
        stride /= count;
        bool has_effect = count == 1 || idle.is_idle(key.parameter->name);
        for (int point = 0; point < count_of(means) && !has_effect; ++point) {
            has_effect = means[point] != means[point - point / stride % count * stride];
        }
        if (!has_effect) {
            lines.push_back(fmt::format("{} changes no mean of these schemes in these trials", key.parameter->name));
        }
    }
    return lines;
}

Names idle_parameter_warnings(const Scenario& scenario) {
    IdleParameters idle;
    idle.add(scenario);
    return idle.warnings();
}

}  // namespace skybid::study
