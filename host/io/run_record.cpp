#include "host/io/run_record.hpp"

#include <filesystem>

#include "host/io/input_text.hpp"
#include "host/io/shipped.hpp"

namespace skybid {
namespace {

Node::List revision_ranges(const PointProgress& point) {
    Node::List ranges;
    for (int i = 0; i < count_of(point.revisions); ++i) {
        const u64 end = i + 1 < count_of(point.revisions) ? point.revisions[i + 1].first_trial : point.trials();
        ranges.emplace_back(Node::Table{{"revision", point.revisions[i].revision},
                                        {"trials", Node::List{point.revisions[i].first_trial, end - 1}}});
    }
    return ranges;
}

}  // namespace

Node revisions_node(const Progress& progress) {
    Node::List entries;
    for (int first = 0; first < progress.size();) {
        const Node::List ranges = revision_ranges(progress.points[first]);
        int end = first + 1;
        while (end < progress.size() && revision_ranges(progress.points[end]) == ranges) {
            ++end;
        }
        for (Node range : ranges) {
            range.set("points", Node::List{first, end - 1});
            entries.push_back(std::move(range));
        }
        first = end;
    }
    return entries;
}

std::string origin_for_record(const std::string& scenario_file, const std::string& folder) {
    if (scenario_file.starts_with(shipped_prefix)) {
        return scenario_file;
    }
    const std::filesystem::path whole = std::filesystem::absolute(scenario_file.empty() ? "-" : scenario_file);
    const std::filesystem::path parent =
        folder.empty() ? whole.parent_path() : std::filesystem::proximate(whole.parent_path(), folder);
    return valid_utf8((parent / whole.filename()).string());
}

Node own_labels_node(const Scenario& scenario) {
    Node labels;
    for (const int scheme : scenario.schemes) {
        if (const SchemeInfo& info = scenario.info().schemes[scheme];
            info.origin == Origin::user && !info.label.empty()) {
            labels.set(info.name, valid_utf8(info.label));
        }
    }
    return labels;
}

Node precision_misses_node(const Scenario& scenario, const std::vector<PrecisionMiss>& misses) {
    return list_of(count_of(misses), [&](int i) {
        return Node::Table{{"point", misses[i].point},
                           {"at", join(scenario.assignments(misses[i].point))},
                           {"reached", misses[i].width < infinity ? misses[i].width : undefined}};
    });
}

}  // namespace skybid
