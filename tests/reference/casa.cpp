#include "tests/reference/casa.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace reference::procurement {
namespace {

struct Vertex {
    int i;
    int j;
    Point point;
    Members cover;
};

std::vector<Vertex> vertices_of(const std::vector<Task>& tasks, double radius) {
    std::vector<Vertex> vertices;
    for (int i = 0; i < length(tasks); ++i) {
        for (int j = 0; j < length(tasks); ++j) {
            const Point from = tasks[i].position;
            const Point e = tasks[j].position - from;
            if (norm2(e) == 0 || norm2(e) > 4 * radius * radius) {
                continue;
            }
            const double h = std::sqrt((4 * radius * radius - norm2(e)) / norm2(e));
            Vertex& vertex = vertices.emplace_back(Vertex{i, j, from + 0.5 * Point{e.x - h * e.y, e.y + h * e.x}, {}});
            for (int k = 0; k < length(tasks); ++k) {
                if (k == i || k == j ||
                    dot(tasks[k].position - from, tasks[k].position - tasks[j].position) <=
                        h * cross(e, tasks[k].position - from)) {
                    vertex.cover.push_back(k);
                }
            }
        }
    }
    return vertices;
}

Members home_set(const Parameters& parameters, const std::vector<Task>& tasks, int m) {
    std::vector<std::pair<double, int>> near;
    for (int k = 0; k < length(tasks); ++k) {
        if (const double squared = norm2(tasks[k].position - tasks[m].position);
            k != m && squared <= parameters.radius * parameters.radius) {
            near.emplace_back(squared, k);
        }
    }
    std::sort(near.begin(), near.end());
    Members home{m};
    double load = tasks[m].size;
    for (const auto& entry : near) {
        if (load + tasks[entry.second].size <= parameters.capacity) {
            load += tasks[entry.second].size;
            home.push_back(entry.second);
        }
    }
    std::sort(home.begin(), home.end());
    return home;
}

Offer serve(const Set& set, const std::vector<Task>& tasks, double radius, int uav, Point at) {
    const int farthest = *std::max_element(set.members.begin(), set.members.end(), [&](int a, int b) {
        return norm2(tasks[a].position - at) < norm2(tasks[b].position - at);
    });
    const Point anchor = tasks[farthest].position;
    const double distance = norm(at - anchor);
    if (distance <= radius) {
        return {uav, set.members, set.load, 0, at};
    }
    const Point step = (radius / distance) * (at - anchor);
    if (std::all_of(set.members.begin(), set.members.end(), [&](int k) {
            return norm2(tasks[k].position - anchor) <= 2 * dot(tasks[k].position - anchor, step);
        })) {
        return {uav, set.members, set.load, distance - radius, anchor + step};
    }
    const auto corner = std::min_element(set.corners.begin(), set.corners.end(),
                                         [&](Point a, Point b) { return norm2(a - at) < norm2(b - at); });
    return corner == set.corners.end() ? Offer{uav, {}, 0, inf, at}
                                       : Offer{uav, set.members, set.load, norm(*corner - at), *corner};
}

}  // namespace

std::vector<Set> catalogue(const Parameters& parameters, const std::vector<Task>& tasks) {
    std::map<std::pair<int, Members>, double> found;
    const auto add = [&](Members members, int without_a, int without_b) {
        std::erase_if(members, [&](int k) { return k == without_a || k == without_b; });
        const double load = std::accumulate(members.begin(), members.end(), 0.0,
                                            [&](double sum, int k) { return sum + tasks[k].size; });
        if (!members.empty() && load <= parameters.capacity) {
            found[{-length(members), members}] = load;
        }
    };
    const std::vector<Vertex> vertices = vertices_of(tasks, parameters.radius);
    std::map<std::pair<int, int>, const Vertex*> by_pair;
    for (const Vertex& vertex : vertices) {
        by_pair[{vertex.i, vertex.j}] = &vertex;
        for (const int a : {-1, vertex.i}) {
            add(vertex.cover, a, -1);
            add(vertex.cover, a, vertex.j);
        }
    }
    for (int m = 0; m < length(tasks); ++m) {
        add(home_set(parameters, tasks, m), -1, -1);
    }
    std::vector<Set> sets;
    for (const auto& entry : found) {
        Set& set = sets.emplace_back(Set{entry.first.second, entry.second, {}});
        for (const int i : set.members) {
            for (const int j : set.members) {
                const auto vertex = by_pair.find({i, j});
                if (vertex != by_pair.end() && std::includes(vertex->second->cover.begin(), vertex->second->cover.end(),
                                                             set.members.begin(), set.members.end())) {
                    set.corners.push_back(vertex->second->point);
                }
            }
        }
    }
    return sets;
}

std::vector<Offer> offers(const Parameters& parameters, const std::vector<Task>& tasks, const std::vector<Set>& sets,
                          int uav, Point at) {
    std::vector<Offer> reachable;
    for (const Set& set : sets) {
        if (Offer offer = serve(set, tasks, parameters.radius, uav, at); offer.flight <= parameters.max_flight) {
            reachable.push_back(std::move(offer));
        }
    }
    const auto closest = std::min_element(reachable.begin(), reachable.end(), [](const Offer& a, const Offer& b) {
        return std::floor(a.flight + 0.5) < std::floor(b.flight + 0.5);
    });
    std::vector<std::pair<int, int>> tiers;
    std::vector<bool> held(tasks.size());
    for (int i = 0; i < length(reachable); ++i) {
        bool first_for_one = false;
        for (const int k : reachable[i].members) {
            first_for_one = first_for_one || !held[k];
            held[k] = true;
        }
        tiers.emplace_back(i == closest - reachable.begin() ? 0 : first_for_one ? 1 : 2, i);
    }
    std::sort(tiers.begin(), tiers.end());
    tiers.resize(std::min(length(tiers), parameters.max_bids));
    std::sort(tiers.begin(), tiers.end(), [](const auto& a, const auto& b) { return a.second < b.second; });
    std::vector<Offer> kept(tiers.size());
    std::transform(tiers.begin(), tiers.end(), kept.begin(), [&](const auto& tier) { return reachable[tier.second]; });
    return kept;
}

}  // namespace reference::procurement
