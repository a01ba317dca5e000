#include "host/io/scheme_record.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "host/base/output_file.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid {
namespace {

/// With the scheme's name in front of each part's.
template <class PartsOf>
SchemeParts gather_parts(const Scenario& scenario, PartsOf parts_of) {
    SchemeParts all;
    for (const int scheme : scenario.schemes) {
        const SchemeInfo& info = scenario.info().schemes[scheme];
        for (const auto& [name, hash] : info.fingerprint.parts.empty() ? SchemeParts() : parts_of(info.fingerprint)) {
            all[info.name + name] = hash;
        }
    }
    return all;
}

SchemeParts first_parts(const Scenario& scenario) {
    return gather_parts(scenario, [](const Fingerprint& print) { return print.parts; });
}

std::set<std::string> find_differing(const SchemeParts& before, const SchemeParts& after) {
    std::vector<std::pair<std::string, std::string>> differing;
    std::set_symmetric_difference(before.begin(), before.end(), after.begin(), after.end(),
                                  std::back_inserter(differing));
    std::set<std::string> names;
    for (const auto& part : differing) {
        names.insert(part.first);
    }
    return names;
}

std::string hash_in(const SchemeParts& parts, const std::string& name) {
    return parts.contains(name) ? parts.at(name) : "";
}

/// Whether it is a member, at any depth, of one of these.
bool lies_within(const SchemeParts& parts, const std::string& name) {
    for (std::size_t at = 0; (at = name.find_first_of(".[", at + 1)) != std::string::npos;) {
        if (parts.contains(name.substr(0, at))) {
            return true;
        }
    }
    return false;
}

Node parts_node(const SchemeParts& parts) {
    Node::List items;
    for (const auto& [name, hash] : parts) {
        items.emplace_back(Node::Table{{"name", name}, {"hash", hash}});
    }
    return items;
}

SchemeParts read_parts(const Field& list) {
    SchemeParts parts;
    for (const Field& part : list.items({0, 100'000'000})) {
        parts[part["name"].text()] = part["hash"].text();
    }
    return parts;
}

}  // namespace

SchemeRecord::SchemeRecord(const Scenario& scenario)
    : own_schemes(identify(scenario).own_schemes),
      without_parts_(hash_own_schemes_without_parts(scenario)),
      parts_(first_parts(scenario)) {}

std::optional<SchemeRecord> SchemeRecord::read(const std::string& folder, const std::string& own_schemes) {
    const std::string path = folder + "/" + file_name;
    if (!std::filesystem::exists(path)) {
        return std::nullopt;
    }
    try {
        const Document document = read_json_file(path);
        const Field root(document);
        check_format(root, 1);
        SchemeRecord record;
        record.own_schemes = root["own_schemes"].text();
        record.without_parts_ = root["without_parts"].text();
        record.parts_ = read_parts(root["parts"]);
        record.changing_ = read_parts(root["changing"]);
        return record.own_schemes == own_schemes ? std::optional(record) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;  // The hash of the whole then decides.
    }
}

std::string SchemeRecord::text() const {
    const Node record = Node::Table{{"format", 1},
                                    {"own_schemes", own_schemes},
                                    {"without_parts", without_parts_},
                                    {"changing", parts_node(changing_)},
                                    {"parts", parts_node(parts_)}};
    return parts_.empty() ? "" : to_json(record, JsonLayout::indented) + "\n";
}

void SchemeRecord::write(const std::string& folder) const {
    if (!parts_.empty()) {
        write_file(folder + "/" + file_name, text());
    }
}

SchemeRecord::Differences SchemeRecord::compare(const SchemeRecord& now) const {
    Differences found;
    for (const std::string& name : find_differing(parts_, now.parts_)) {
        const bool is_in_both = parts_.contains(name) && now.parts_.contains(name);
        if (!changing_.contains(name)) {
            // A cache may have gained or lost an entry in a run that was not stored.
            (!is_in_both && lies_within(changing_, name) ? found.unchecked : found.edited).push_back(name);
        } else if (changing_.at(name) != hash_in(now.parts_, name)) {
            found.unchecked.push_back(name);
        }
    }
    return found;
}

void SchemeRecord::note_changes(const Scenario& scenario) {
    const SchemeParts now = gather_parts(scenario, [](const Fingerprint& print) { return print.read_parts(); });
    for (const std::string& name : find_differing(first_parts(scenario), now)) {
        changing_[name] = "";
    }
    for (auto& [name, hash] : changing_) {
        hash = hash_in(now, name);
    }
}

}  // namespace skybid
