#include "host/report/story.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace skybid::report {
namespace {

constexpr int most_story_rows = 40;

bool holds_records(const Node& value) {
    const auto* list = value.as<Node::List>();
    return list != nullptr && !list->empty() && (*list)[0].as<Node::Table>() != nullptr;
}

/// `name` is how the file reaches them, as in "slots[0].tasks".
void add_records(Story& story, const std::string& name,
                 const Node::List& records) {  // NOLINT(misc-no-recursion): a market is a few levels deep
    Names keys;
    for (const Node& record : records) {
        for (const Entry& entry : record.entries()) {
            if (!holds_records(entry.value) && find_name(keys, entry.key) == none) {
                keys.push_back(entry.key);
            }
        }
    }
    Story::Rows rows{keys};
    rows[0].insert(rows[0].begin(), name);
    const int shown = min(count_of(records), most_story_rows);
    for (int place = 0; place < shown; ++place) {
        Names& cells = rows.emplace_back(Names{std::to_string(place)});
        for (const std::string& key : keys) {
            const Node* value = records[place].find(key);
            cells.push_back(value == nullptr || holds_records(*value) ? "" : excerpt(to_json(*value), 120));
        }
    }
    if (shown < count_of(records)) {
        rows.emplace_back(keys.size() + 1)[0] = fmt::format("and {} more", count_of(records) - shown);
    }
    if (!keys.empty()) {
        story.market.push_back(std::move(rows));
    }
    for (int place = 0; place < shown; ++place) {
        for (const Entry& entry : records[place].entries()) {
            if (holds_records(entry.value)) {
                add_records(story, fmt::format("{}[{}].{}", name, place, entry.key), entry.value.items());
            }
        }
    }
}

}  // namespace

Story tell(const std::string& scheme, const std::string& property, const Node& file, const Finding& finding) {
    Story story{.title = fmt::format("{} breaks {}", scheme, property),
                .violation = finding.note,
                .outcomes = finding.outcomes};
    std::replace(story.title.end() - count_of(property), story.title.end(), '_', ' ');
    if (!story.violation.empty()) {
        story.violation[0] = static_cast<char>(std::toupper(story.violation[0]));
    }
    Names singles;
    for (const Entry& entry : file.at("market").entries()) {
        if (holds_records(entry.value)) {
            add_records(story, entry.key, entry.value.items());
        } else if (entry.value.as<Node::Table>() != nullptr) {
            add_records(story, entry.key, {entry.value});
        } else {
            singles.push_back(fmt::format("{} = {}", entry.key, excerpt(to_json(entry.value), 200)));
        }
    }
    Names parameters;
    for (const Entry& entry : file.at("parameters").entries()) {
        parameters.push_back(fmt::format("{} = {}", entry.key, to_json(entry.value)));
    }
    story.setting =
        (singles.empty() ? "" : "The market has " + join(singles) + ". ") +
        (parameters.empty() ? "All parameters have their defaults." : "It was found with " + join(parameters) + ".");
    return story;
}

}  // namespace skybid::report
