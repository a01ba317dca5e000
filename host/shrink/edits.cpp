#include "host/shrink/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "host/base/numbers.hpp"

// NOLINTBEGIN(misc-no-recursion): a market is a few levels deep
namespace skybid::shrink {
namespace {

using Steps = std::span<const std::string>;
using Change = std::function<Node(const Node&)>;

bool is_list(const Node& node) { return node.as<Node::List>() != nullptr; }
bool is_table(const Node& node) { return node.as<Node::Table>() != nullptr; }

/// With change(value) for each value at the path. What is changed to null is dropped.
Node changed(const Node& node, Steps steps, const Change& change) {
    if (steps.empty()) {
        return change(node);
    }
    if (is_list(node)) {
        Node::List items;
        for (int place = 0; place < count_of(node.items()); ++place) {
            const bool is_meant = steps[0] == "*" || steps[0] == std::to_string(place);
            if (Node item = is_meant ? changed(node.items()[place], steps.subspan(1), change) : node.items()[place];
                !item.is_null()) {
                items.push_back(std::move(item));
            }
        }
        return items;
    }
    if (!is_table(node)) {
        return node;
    }
    Node::Table entries;
    for (const Entry& entry : node.entries()) {
        if (Node value = entry.key == steps[0] ? changed(entry.value, steps.subspan(1), change) : entry.value;
            !value.is_null()) {
            entries.push_back({entry.key, std::move(value)});
        }
    }
    return entries;
}

Node changed_at(const Node& market, const std::string& path, const Change& change) {
    return changed(market, split(path, '/'), change);
}

/// Calls visit(path, value) for each value at the steps.
void walk(const Node& node, Steps steps, const std::string& so_far,
          const std::function<void(const std::string&, const Node&)>& visit) {
    if (steps.empty()) {
        visit(so_far, node);
        return;
    }
    const std::string start = so_far.empty() ? "" : so_far + "/";
    for (int place = 0; is_list(node) && place < count_of(node.items()); ++place) {
        if (steps[0] == "*" || steps[0] == std::to_string(place)) {
            walk(node.items()[place], steps.subspan(1), start + std::to_string(place), visit);
        }
    }
    if (const Node* value = is_table(node) ? node.find(steps[0]) : nullptr) {
        walk(*value, steps.subspan(1), start + steps[0], visit);
    }
}

Node without_places(const Node& list, const std::vector<int>& places, int offset) {
    if (list.is_number()) {
        return static_cast<int>(list.number()) - count_of(places);
    }
    Node::List kept;
    for (int place = 0; place < count_of(list.items()); ++place) {
        if (!std::binary_search(places.begin(), places.end(), place - offset)) {
            kept.push_back(list.items()[place]);
        }
    }
    return kept;
}

/// Drops the items that name a dropped one, and renumbers the rest.
Node with_mentions_mended(const Node& market, const std::string& path, const std::vector<int>& places) {
    const std::size_t star = path.rfind('*');
    const std::string key = star + 1 < path.size() ? path.substr(star + 2) : "";
    return changed_at(market, path.substr(0, star + 1), [&](Node item) {
        const auto named = static_cast<int>((key.empty() ? item : item.at(key)).number());
        const auto after = std::lower_bound(places.begin(), places.end(), named);
        if (after != places.end() && *after == named) {
            return Node();
        }
        if (key.empty()) {
            return Node(named - (after - places.begin()));
        }
        item.set(key, named - (after - places.begin()));
        return item;
    });
}

void for_each_number(const Node& node, const std::string& path, const std::function<void(const std::string&)>& visit) {
    if (node.is_number()) {
        visit(path);
    } else if (is_list(node)) {
        for (const Node& item : node.items()) {
            for_each_number(item, path + "/*", visit);
        }
    } else if (is_table(node)) {
        for (const Entry& entry : node.entries()) {
            for_each_number(entry.value, path.empty() ? entry.key : path + "/" + entry.key, visit);
        }
    }
}

}  // namespace

Names expand(const Node& market, const std::string& path) {
    Names paths;
    walk(market, split(path, '/'), "", [&](const std::string& own, const Node& /*value*/) { paths.push_back(own); });
    return paths;
}

int count_at(const Node& market, const std::string& path) {
    int count = 0;
    walk(market, split(path, '/'), "", [&](const std::string& /*own*/, const Node& value) {
        count = is_list(value) ? count_of(value.items()) : value.is_number() ? static_cast<int>(value.number()) : 0;
    });
    return count;
}

Node without_items(Node market, const MarketList& list, const std::string& path, const std::vector<int>& places) {
    market = changed_at(market, path, [&](const Node& own) { return without_places(own, places, 0); });
    for (const MarketList::Companion& companion : list.companions) {
        market = changed_at(market, companion.path,
                            [&](const Node& own) { return without_places(own, places, companion.offset); });
    }
    for (const std::string& mention : list.mentions) {
        market = with_mentions_mended(market, mention, places);
    }
    return market;
}

Names number_paths(const Node& market) {
    Names paths;
    for_each_number(market, "", [&](const std::string& path) {
        if (find_name(paths, path) == none) {
            paths.push_back(path);
        }
    });
    return paths;
}

Node rounded(const Node& market, const std::string& path, int digits) {
    return changed_at(market, path, [&](const Node& value) {
        return value.as<double>() == nullptr
                   ? value
                   : Node(parse_number(fmt::format("{:.{}g}", value.number(), digits)).value_or(value.number()));
    });
}

Node without_key(const Node& market, const std::string& path) {
    return changed_at(market, path, [](const Node& /*value*/) { return Node(); });
}

i64 count_numbers(const Node& market) {
    i64 count = 0;
    for_each_number(market, "", [&](const std::string& /*path*/) { ++count; });
    return count;
}

}  // namespace skybid::shrink
// NOLINTEND(misc-no-recursion)
