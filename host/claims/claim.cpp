#include "host/claims/claim.hpp"

#include <algorithm>
#include <set>

#include "host/claims/stated_size.hpp"

namespace skybid::claims {
namespace {

/// In the order of `Kind`.
Names kind_keys() {
    return {"above", "below", "exceeds",    "within", "rises",    "falls",
            "peaks", "dips",  "levels_off", "steady", "property", "untestable"};
}

/// The keys that each kind takes, beside its own and those of every claim.
Names further_keys(Kind kind) {
    Names quantity{"metric", "relative_to", "less", "times", "average_over"};
    const auto with = [&](Names keys) {
        keys.insert(keys.end(), quantity.begin(), quantity.end());
        return keys;
    };
    switch (kind) {
        case Kind::above:
        case Kind::below:
        case Kind::exceeds: return {"metric", "average_over", "by", "by_up_to", "about", "or_equal"};
        case Kind::level: return with({"at_least", "at_most", "about"});
        case Kind::rises:
        case Kind::falls: return with({"or_equal"});
        case Kind::peaks:
        case Kind::dips: return with({"at"});
        case Kind::levels_off:
        case Kind::steady: return quantity;
        default: return {};
    }
}

Kind read_kind(const Field& table) {
    const Names keys = kind_keys();
    Names all{"text", "source", "stated", "scheme", "parameters", "sweep", "trials"};
    const Names common = all;
    std::set<int> found;
    for (int kind = 0; kind < count_of(keys); ++kind) {
        const Names further = further_keys(static_cast<Kind>(kind));
        all.push_back(keys[kind]);
        all.insert(all.end(), further.begin(), further.end());
        if (table.find(keys[kind])) {
            found.insert(kind);
        }
    }
    table.allow_only(all);
    if (table.find("at_least") || table.find("at_most")) {
        found.insert(static_cast<int>(Kind::level));
    }
    if (found.size() != 1) {
        table["text"].reject("needs exactly one of at_least, at_most, " + join(keys));
    }
    const auto kind = static_cast<Kind>(*found.begin());
    for (const std::string& key : table.keys()) {
        if (key != keys[*found.begin()] && find_name(common, key) == none &&
            find_name(further_keys(kind), key) == none) {
            table[key].reject("does not go with " + keys[*found.begin()]);
        }
    }
    return kind;
}

/// A swept key that a claim names, and whose values the caller may have replaced.
class NamedKey {
  public:
    NamedKey(Claim& claim, const Field& name, const Names& overridden)
        : claim_(claim), name_(name), overridden_(overridden) {}

    [[nodiscard]] SweptKey& require(int least_values) const {
        const int key = find_name(claim_.setting.swept_names(), name_.text());
        if (key == none || count_of(claim_.setting.sweep[key].values) < least_values) {
            refuse(name_, fmt::format("is not swept over {} or more values", least_values), "; add it to the sweep");
        }
        return claim_.setting.sweep[key];
    }

    [[noreturn]] void refuse(const Field& given, const std::string& why, const char* cure = "") const {
        if (find_name(overridden_, name_.text()) == none) {
            given.reject(why + cure);
        }
        given.reject(fmt::format(
            "{} once the command gives {} its own, so the claim \"{}\" cannot be judged; leave that to the scenario",
            why, name_.text(), excerpt(claim_.text, 200)));
    }

  private:
    Claim& claim_;
    Field name_;
    const Names& overridden_;
};

bool has_natural_order(const ParameterInfo& parameter) {
    return parameter.kind != ParameterKind::choice && parameter.kind != ParameterKind::list;
}

void sort_sweep(Scenario& setting, const std::string& trend_key) {
    for (SweptKey& key : setting.sweep) {
        if (key.parameter->name != trend_key || has_natural_order(*key.parameter)) {
            key.parameter->sort(key.values);
        }
    }
}

void read_trend(const Field& table, const Field& name, const Names& overridden, Claim& claim) {
    const bool turns = claim.kind == Kind::peaks || claim.kind == Kind::dips;
    const NamedKey named(claim, name, overridden);
    const SweptKey& key = named.require(turns || claim.kind == Kind::levels_off ? 3 : 2);
    claim.key = name.text();
    if (claim.key == claim.average_over) {
        name.reject("is also averaged over; name another swept key");
    }
    sort_sweep(claim.setting, claim.key);
    if (turns) {
        const auto found = std::find(key.values.begin(), key.values.end(), key.parameter->normalise(table["at"]));
        if (found == key.values.end()) {
            named.refuse(table["at"], "is not among the swept values of " + claim.key);
        }
        claim.turn = static_cast<int>(found - key.values.begin());
    }
}

void read_quantity(const Field& table, const Names& overridden, Claim& claim) {
    const ModelInfo& info = claim.setting.info();
    const auto scheme = [&](const char* key) {
        return table.find(key) ? table[key].choice(names_of(info.schemes)) : none;
    };
    claim.scheme = scheme("scheme");
    if (const Scenario& setting = claim.setting; claim.scheme == none) {
        const std::vector<int> listed = setting.schemes.empty() ? all_schemes(info) : setting.schemes;
        claim.scheme = setting.subject != none ? setting.subject : listed[usual_subject_slot(info, listed)];
    }
    claim.metric = table.find("metric") ? table["metric"].choice(names_of(info.metrics)) : headline_index(info);
    claim.relative_to = scheme("relative_to");
    claim.less = scheme("less");
    if (claim.relative_to != none && claim.less != none) {
        table["less"].reject("stands beside relative_to; keep one");
    }
    if (const auto times = table.find("times")) {
        claim.times = times->number({1e-12, 1e12});
    }
    if (const auto key = table.find("average_over")) {
        claim.average_over = NamedKey(claim, *key, overridden).require(1).parameter->name;
    }
    claim.allows_ties = table.find("or_equal") && table["or_equal"].boolean();
}

void read_setting(const Field& table, const Overrides& overrides, Claim& claim) {
    if (const auto parameters = table.find("parameters")) {
        set_parameters(claim.setting, *parameters);
        claim.fixed_parameters = parameters->keys();
    }
    if (const auto sweep = table.find("sweep")) {
        add_sweep(claim.setting, *sweep);
    }
    if (const auto trials = table.find("trials")) {
        claim.setting.trials = trials->integer({1, max_trials});
    }
    apply_overrides(claim.setting, overrides);
    for (const Names& names : {claim.setting.swept_names(), overridden_parameters(overrides)}) {
        claim.fixed_parameters.insert(claim.fixed_parameters.end(), names.begin(), names.end());
    }
}

void read_statement(const Field& table, const Field& own, const Names& overridden, Claim& claim) {
    const ModelInfo& info = claim.setting.info();
    switch (claim.kind) {
        case Kind::above:
        case Kind::below:
            claim.baselines = own.node().as<std::string>() != nullptr ? std::vector{own.choice(names_of(info.schemes))}
                                                                      : read_schemes(info, own);
            if (std::count(claim.baselines.begin(), claim.baselines.end(), claim.scheme) > 0) {
                own.reject("names the claim's own scheme; name others");
            }
            break;
        case Kind::exceeds: claim.other_metric = own.choice(names_of(info.metrics)); break;
        case Kind::property: claim.property = own.choice(names_of(info.properties)); break;
        case Kind::untestable:
            claim.stated += (claim.stated.empty() ? "Not testable: " : "; not testable: ") + own.text();
            break;
        default: read_trend(table, own, overridden, claim);
    }
}

std::string describe_trend(const Field& table, const Claim& claim, const std::string& key) {
    if (claim.turn != none) {
        return fmt::format("{} at {} = {}", key, claim.key, to_json(table["at"].node()));
    }
    const SweptKey& swept = claim.setting.sweep[find_name(claim.setting.swept_names(), claim.key)];
    return fmt::format("{} with {}{}", claim.kind == Kind::levels_off ? "levels off" : key, claim.key,
                       has_natural_order(*swept.parameter) ? "" : ", in the order " + to_json(swept.values));
}

/// "above game, cooperative by 30% to 36%"
std::string describe_statement(const Field& table, const Claim& claim, const StatedSize& size) {
    const std::string key = kind_keys()[static_cast<int>(claim.kind)];
    if (claim.kind == Kind::level) {
        return size.as_level();
    }
    if (claim.kind == Kind::property) {
        return "no violation of " + table[key].text();
    }
    if (!claim.key.empty()) {
        return describe_trend(table, claim, key);
    }
    Names others;
    for (const int scheme : claim.baselines) {
        others.push_back(claim.setting.info().schemes[scheme].name);
    }
    std::string words = fmt::format("{}{} {}", claim.allows_ties ? "level with or " : "", key,
                                    others.empty() ? table[key].text() : join(others));
    if (claim.band) {
        words += fmt::format(" by {}{}", claim.is_band_of_greatest ? "up to " : "", size.as_percentages());
    }
    return words;
}

}  // namespace

std::vector<int> Claim::schemes() const {
    std::set<int> all(baselines.begin(), baselines.end());
    all.insert({scheme, relative_to, less});
    all.erase(none);
    return {all.begin(), all.end()};
}

std::vector<Claim> read_claims(const Scenario& base, const Field& list, const Overrides& overrides) {
    const Names overridden = overridden_parameters(overrides);
    std::vector<Claim> claims;
    for (const Field& table : list.items({0, 1000})) {
        const auto text_of = [&](const char* key) { return table.find(key) ? table[key].text() : ""; };
        const Kind kind = read_kind(table);
        Claim claim{table["text"].text(), text_of("source"), text_of("stated"), kind, base};
        read_setting(table, overrides, claim);
        read_quantity(table, overridden, claim);
        const StatedSize size(table);
        claim.band = size.judged_band();
        claim.is_band_of_greatest = table.find("by_up_to").has_value();
        if (kind != Kind::level) {
            read_statement(table, table[kind_keys()[static_cast<int>(kind)]], overridden, claim);
        }
        if (claim.stated.empty()) {
            claim.stated = describe_statement(table, claim, size);
        }
        sort_sweep(claim.setting, claim.key);
        std::sort(claim.baselines.begin(), claim.baselines.end());
        claims.push_back(std::move(claim));
    }
    return claims;
}

}  // namespace skybid::claims
