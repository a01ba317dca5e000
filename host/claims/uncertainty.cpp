#include "host/claims/uncertainty.hpp"

#include <algorithm>
#include <map>

#include "host/base/hash.hpp"
#include "host/stats/moments.hpp"

namespace skybid::claims {
namespace {

/// To four digits, which also hides the last bits of libm.
double between(double from, double to, double share, bool is_logarithmic) {
    const double exact = is_logarithmic ? from * std::pow(to / from, share) : from + share * (to - from);
    return clamp(parse_number(fmt::format("{:.4g}", exact)).value_or(exact), min(from, to), max(from, to));
}

void read_range(const Field& given, Uncertain& uncertain) {
    const ParameterKind kind = uncertain.parameter->kind;
    if (kind == ParameterKind::boolean || kind == ParameterKind::choice || kind == ParameterKind::list) {
        given.reject("has no range; give a list of choices");
    }
    given.allow_only({"from", "to", "log"});
    Node::List ends{uncertain.parameter->normalise(given["from"]), uncertain.parameter->normalise(given["to"])};
    uncertain.parameter->sort(ends);
    uncertain.from = ends[0];
    uncertain.to = ends[1];
    uncertain.is_logarithmic = given.find("log") && given["log"].boolean();
    for (const Node& end : ends) {
        if (uncertain.is_logarithmic && (end.is_number() ? end : end.items()[0]).number() <= 0) {
            given["log"].reject("needs both ends above 0");
        }
    }
}

/// The share of the ranks' variance that these groups explain, less what so many groups would by chance (Kelley's
/// epsilon squared).
double explained_share(const std::map<int, Moments>& groups) {
    Moments all;
    double within = 0;
    for (const auto& group : groups) {
        all.merge(group.second);
        within += group.second.squares;
    }
    const auto count = static_cast<double>(all.count);
    return 1 - ratio(ratio(within, count - count_of(groups)), ratio(all.squares, count - 1));
}

}  // namespace

Node Uncertain::value_at(double share) const {
    if (!choices.empty()) {
        return choices[static_cast<int>(share * count_of(choices))];
    }
    const auto number = [&](const Node& low, const Node& high) {
        const double value = between(low.number(), high.number(), share, is_logarithmic);
        const bool is_whole =
            parameter->kind == ParameterKind::integer || parameter->kind == ParameterKind::integer_range;
        return is_whole ? Node(std::llround(value)) : Node(value);
    };
    return from.is_number() ? number(from, to)
                            : list_of(2, [&](int end) { return number(from.items()[end], to.items()[end]); });
}

std::vector<Uncertain> read_uncertain(const ModelInfo& info, const Field& table) {
    table.allow_only(names_of(info.parameters));
    std::vector<Uncertain> all;
    for (const ParameterInfo& parameter : info.parameters) {
        const auto given = table.find(parameter.name);
        if (!given) {
            continue;
        }
        Uncertain& own = all.emplace_back(Uncertain{&parameter});
        if (given->node().as<Node::Table>() != nullptr) {
            read_range(*given, own);
            continue;
        }
        for (const Field& choice : given->items({1, 1000})) {
            own.choices.push_back(parameter.normalise(choice));
        }
        parameter.sort(own.choices);
    }
    return all;
}

std::vector<std::vector<double>> spread_settings(int count, std::span<const Uncertain> parameters) {
    std::vector<std::vector<double>> settings(count);
    for (const Uncertain& uncertain : parameters) {
        // Sorting by a hash shuffles alike on every machine, which std::shuffle does not.
        std::vector<std::pair<Digest, int>> cells(count);
        for (int cell = 0; cell < count; ++cell) {
            cells[cell] = {sha256(fmt::format("{} {}", uncertain.parameter->name, cell)), cell};
        }
        std::sort(cells.begin(), cells.end());
        for (int setting = 0; setting < count; ++setting) {
            settings[setting].push_back((cells[setting].second + 0.5) / count);
        }
    }
    return settings;
}

int find_decider(std::span<const Uncertain> parameters, const Names& fixed,
                 std::span<const std::vector<double>> settings, std::span<const double> margins) {
    constexpr int parts_of_a_range = 4;
    std::vector<double> ranks;  // So that one wild setting cannot decide.
    for (const double margin : margins) {
        const auto count_below = [&](auto is_below) {
            return static_cast<double>(std::count_if(margins.begin(), margins.end(), is_below));
        };
        ranks.push_back(count_below([&](double other) { return other < margin; }) +
                        count_below([&](double other) { return other <= margin; }));
    }
    int decider = none;
    double most = 0;
    for (int parameter = 0; parameter < count_of(parameters); ++parameter) {
        if (find_name(fixed, parameters[parameter].parameter->name) != none) {
            continue;
        }
        const int parts =
            parameters[parameter].choices.empty() ? parts_of_a_range : count_of(parameters[parameter].choices);
        std::map<int, Moments> groups;
        for (int setting = 0; setting < count_of(settings); ++setting) {
            if (is_defined(margins[setting])) {
                groups[static_cast<int>(settings[setting][parameter] * parts)].merge({1, ranks[setting]});
            }
        }
        if (const double share = explained_share(groups); share > most + 1e-9) {
            most = share;
            decider = parameter;
        }
    }
    return decider;
}

}  // namespace skybid::claims
