#include "host/engine/identity.hpp"

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"
#include "host/data/dataset.hpp"

namespace skybid {
namespace {

std::string hash_settings(const Scenario& scenario) {
    Node settings = scenario.to_node();
    for (const char* key : {"format", "title", "trials", "figure", "data"}) {
        settings.erase(key);
    }
    // Defaults are left out, so that a parameter added by a later release does not disown stored runs.
    Node changed = settings.at("parameters");
    for (const ParameterInfo& parameter : scenario.info().parameters) {
        if (scenario.parameters.at(parameter.name) == parameter.fallback) {
            changed.erase(parameter.name);
        }
    }
    settings.set("parameters", changed);
    return to_hex(sha256(to_json(settings)));
}

enum class Hashed { without_parts, with_parts };

std::string hash_own_schemes(const Scenario& scenario, Hashed hashed) {
    std::string prints;
    for (const int scheme : scenario.schemes) {
        const SchemeInfo& info = scenario.info().schemes[scheme];
        if (info.origin != Origin::user) {
            continue;
        }
        prints += pack(info.fingerprint.executable, info.fingerprint.libraries, info.fingerprint.version);
        for (const auto& [name, hash] : hashed == Hashed::with_parts ? info.fingerprint.parts : SchemeParts()) {
            prints += pack(name, hash);
        }
    }
    return prints.empty() ? "" : to_hex(sha256(prints));
}

}  // namespace

std::string hash_own_schemes_without_parts(const Scenario& scenario) {
    return hash_own_schemes(scenario, Hashed::without_parts);
}

std::string Identity::short_hash() const { return to_hex(sha256(settings + data)).substr(0, 8); }

Node Identity::to_node() const {
    return Node::Table{{"settings", settings}, {"data", data}, {"own_schemes", own_schemes}, {"revision", revision}};
}

Identity identify(const Scenario& scenario) {
    return {hash_settings(scenario), scenario.dataset ? scenario.dataset->hash : "",
            hash_own_schemes(scenario, Hashed::with_parts), scenario.info().revision.current};
}

Names unversioned_schemes(const Scenario& scenario) {
    Names names;
    for (const int scheme : scenario.schemes) {
        if (const SchemeInfo& info = scenario.info().schemes[scheme];
            info.fingerprint.needs_version && info.fingerprint.version.empty()) {
            names.push_back(info.name);
        }
    }
    return names;
}

Identity read_identity(const Field& table) {
    Identity identity{table["settings"].text(), table["data"].text()};
    // The first release wrote neither of these.
    if (const auto own_schemes = table.find("own_schemes")) {
        identity.own_schemes = own_schemes->text();
    }
    if (const auto revision = table.find("revision")) {
        identity.revision = revision->index(1, 1'000'000);
    }
    return identity;
}

}  // namespace skybid
