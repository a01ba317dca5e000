#include "host/io/overrides.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/format.hpp"
#include "host/io/toml.hpp"

namespace skybid {
namespace {

struct KeyAndValue {
    std::string source;
    std::string key;
    std::string_view value;
};

KeyAndValue split_assignment(const char* option, const std::string& text, const char* example) {
    const std::size_t equals = text.find('=');
    const std::string source = fmt::format("{} {}", option, excerpt(text));
    if (equals == std::string::npos) {
        reject("{}: give KEY=VALUE, as in {} {}", source, option, example);
    }
    return {source, std::string(trim(text.substr(0, equals))), trim(std::string_view(text).substr(equals + 1))};
}

Node stepped_values(const KeyAndValue& sweep) {
    std::vector<double> parts;
    for (const std::string& part : split(sweep.value, ':')) {
        parts.push_back(parse_number(part).value_or(undefined));
    }
    if (parts.size() != 3 || !std::all_of(parts.begin(), parts.end(), is_defined)) {
        reject("{}: give three numbers, first:last:step, as in 5:50:5", sweep.source);
    }
    const double steps = parts[2] == 0 ? -1 : std::floor((parts[1] - parts[0]) / parts[2] + 1e-9);
    if (steps < 0) {
        reject("{}: steps of {} never lead from {} to {}", sweep.source, parts[2], parts[0], parts[1]);
    }
    if (steps >= max_points) {
        reject("{}: that is {:.6g} points; the limit is {}", sweep.source, steps + 1, format_count(max_points));
    }
    return list_of(static_cast<int>(steps) + 1, [&](int i) {
        // Rounded, so that 0:1:0.1 passes through 0.3 and not 0.30000000000000004.
        const double value = parts[0] + i * parts[2];
        return std::abs(value) < 1e-9 * std::abs(parts[2])
                   ? 0
                   : parse_number(fmt::format("{:.14g}", value)).value_or(value);
    });
}

Node swept_values(const KeyAndValue& sweep) {
    if (sweep.value.find(':') != std::string_view::npos) {
        return stepped_values(sweep);
    }
    if (Node list = parse_toml_value(fmt::format("[{}]", sweep.value)); list.as<Node::List>() != nullptr) {
        return list;
    }
    const Names words = split(sweep.value, ',');
    return list_of(count_of(words), [&](int i) { return parse_toml_value(words[i]); });
}

}  // namespace

Document option_value(const std::string& option, std::string_view text) { return {option, parse_toml_value(text)}; }

Names overridden_parameters(const Overrides& overrides) {
    Names names;
    for (const Names* options : {&overrides.sets, &overrides.sweeps}) {
        for (const std::string& text : *options) {
            names.push_back(split_assignment("", text, "").key);
        }
    }
    for (const char* key : {"parameters", "sweep"}) {
        if (const auto table = overrides.keys ? Field(*overrides.keys).find(key) : std::nullopt) {
            const Names keys = table->keys();
            names.insert(names.end(), keys.begin(), keys.end());
        }
    }
    return names;
}

Names set_and_swept_warnings(const Field& scenario, const Overrides& overrides) {
    std::vector<Field> tables{scenario};
    if (const auto claims = scenario.find("claim"); claims && claims->node().as<Node::List>() != nullptr) {
        const std::vector<Field> items = claims->items({0, max_points});
        tables.insert(tables.end(), items.begin(), items.end());
    }
    if (overrides.keys) {
        tables.emplace_back(*overrides.keys);
    }
    Names lines;
    for (const Field& table : tables) {
        const auto set = table.find("parameters");
        const auto swept = table.find("sweep");
        for (const std::string& name : set&& swept ? set->keys() : Names()) {
            if (swept->find(name)) {
                lines.push_back(
                    fmt::format("{} is both set and swept, so the value that is set is not used", excerpt(name)));
            }
        }
    }
    const Names swept = overridden_parameters({.sweeps = overrides.sweeps});
    for (int i = 0; i < count_of(swept); ++i) {
        if (find_name(swept, swept[i]) != i) {
            lines.push_back(fmt::format("{} has --sweep twice, and only the last counts", swept[i]));
        }
    }
    for (const std::string& name : overridden_parameters({.sets = overrides.sets})) {
        if (find_name(swept, name) != none) {
            lines.push_back(fmt::format("{} has both --set and --sweep, so it is not swept", name));
        }
    }
    return lines;
}

void apply_overrides(Scenario& scenario, const Overrides& overrides) {
    if (overrides.keys) {
        apply_keys(scenario, Field(*overrides.keys));
    }
    for (const std::string& text : overrides.sweeps) {
        const KeyAndValue sweep = split_assignment("--sweep", text, "uavs=5,10,20");
        const Document table{sweep.source, Node::Table{{sweep.key, swept_values(sweep)}}};
        add_sweep(scenario, Field(table));
    }
    for (const std::string& text : overrides.sets) {
        const KeyAndValue set = split_assignment("--set", text, "uavs=10");
        const Document table{set.source, Node::Table{{set.key, parse_toml_value(set.value)}}};
        set_parameters(scenario, Field(table));
    }
    if (overrides.schemes) {
        const Document list{"--schemes", list_of(split(*overrides.schemes, ','))};
        scenario.schemes = read_schemes(scenario.info(), Field(list));
    }
    // External schemes join any list. Without one, they run among the usual schemes.
    for (int scheme = 0; scheme < count_of(scenario.info().schemes) && !scenario.schemes.empty(); ++scheme) {
        if (scenario.info().schemes[scheme].external &&
            std::count(scenario.schemes.begin(), scenario.schemes.end(), scheme) == 0) {
            scenario.schemes.push_back(scheme);
        }
    }
    if (overrides.subject) {
        const Document name{"--subject", *overrides.subject};
        scenario.subject = Field(name).choice(names_of(scenario.info().schemes));
    }
    if (overrides.trials) {
        const Document value = option_value("--trials", *overrides.trials);
        scenario.trials = Field(value).integer({1, max_trials});
    }
    if (overrides.seed) {
        const Document value = option_value("--seed", *overrides.seed);
        scenario.seed = Field(value).integer({0, std::numeric_limits<i64>::max()});
    }
}

}  // namespace skybid
