#include "host/io/scheme_record.hpp"

#include <algorithm>
#include <filesystem>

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
    constexpr Interval<i64> any_length{0, 100'000'000};
    try {
        const Document document = read_json_file(path);
        const Field root(document);
        check_format(root, 1);
        SchemeRecord record;
        record.own_schemes = root["own_schemes"].text();
        record.without_parts_ = root["without_parts"].text();
        for (const Field& part : root["parts"].items(any_length)) {
            record.parts_[part["name"].text()] = part["hash"].text();
        }
        for (const Field& name : root["changing"].items(any_length)) {
            record.changing_.insert(name.text());
        }
        return record.own_schemes == own_schemes ? std::optional(record) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;  // The hash of the whole then decides.
    }
}

std::string SchemeRecord::text() const {
    Node::List parts;
    for (const auto& [name, hash] : parts_) {
        parts.emplace_back(Node::Table{{"name", name}, {"hash", hash}});
    }
    const Node record = Node::Table{{"format", 1},
                                    {"own_schemes", own_schemes},
                                    {"without_parts", without_parts_},
                                    {"changing", list_of(changing_)},
                                    {"parts", parts}};
    return parts.empty() ? "" : to_json(record, JsonLayout::indented) + "\n";
}

void SchemeRecord::write(const std::string& folder) const {
    if (!parts_.empty()) {
        write_file(folder + "/" + file_name, text());
    }
}

Names SchemeRecord::find_edits(const SchemeRecord& now) const {
    Names edits;
    for (const std::string& name : find_differing(parts_, now.parts_)) {
        if (!changing_.contains(name)) {
            edits.push_back(name);
        }
    }
    return edits;
}

void SchemeRecord::note_changes(const Scenario& scenario) {
    const SchemeParts now = gather_parts(scenario, [](const Fingerprint& print) { return print.read_parts(); });
    changing_.merge(find_differing(first_parts(scenario), now));
}

}  // namespace skybid
