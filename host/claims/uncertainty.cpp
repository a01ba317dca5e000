#include "host/claims/uncertainty.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/sobol.hpp>
#include <map>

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
    uncertain.from = uncertain.parameter->normalise(given["from"]);
    uncertain.to = uncertain.parameter->normalise(given["to"]);
    uncertain.is_logarithmic = given.find("log") && given["log"].boolean();
    for (const Node& end : {uncertain.from, uncertain.to}) {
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
    const Names names = names_of(info.parameters);
    table.allow_only(names);
    std::vector<Uncertain> all;
    for (const std::string& name : table.keys()) {
        Uncertain& own = all.emplace_back(Uncertain{&info.parameters[find_name(names, name)]});
        if (table[name].node().as<Node::Table>() != nullptr) {
            read_range(table[name], own);
            continue;
        }
        for (const Field& choice : table[name].items({1, 1000})) {
            own.choices.push_back(own.parameter->normalise(choice));
        }
    }
    return all;
}

std::vector<std::vector<double>> spread_settings(int count, int parameters) {
    boost::random::sobol sequence(parameters);
    std::vector settings(count, std::vector<double>(parameters));
    // Boost leaves out the origin, without which the first 2^n points would not be balanced.
    for (int setting = 1; setting < count; ++setting) {
        for (double& share : settings[setting]) {
            share = static_cast<double>(sequence() >> 11U) * 0x1p-53;
        }
    }
    // Each point goes to the middle of its cell, so that neither end of a range is favoured.
    const double half_cell = 0.5 / std::bit_ceil(static_cast<unsigned>(count));
    for (std::vector<double>& setting : settings) {
        for (double& share : setting) {
            share += half_cell;
        }
    }
    return settings;
}

int find_decider(std::span<const Uncertain> parameters, std::span<const std::vector<double>> settings,
                 std::span<const double> margins) {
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
