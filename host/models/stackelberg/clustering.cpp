#include "host/models/stackelberg/clustering.hpp"

#include <algorithm>

namespace skybid::stackelberg {

void KMeans::label(const Community& community, int clusters) {
    constexpr int most_passes = 20;
    SKYBID_EXPECT(clusters <= count_of(community.users));
    centres_.clear();
    for (int k = 0; k < clusters; ++k) {
        centres_.push_back({community.users[k].position.x, community.users[k].position.y});
    }
    std::fill(community.labels.begin(), community.labels.end(), none);
    for (int pass = 0; pass < most_passes; ++pass) {
        sums_.assign(clusters, {});
        sizes_.assign(clusters, 0);
        bool changed = false;
        for (int i = 0; i < count_of(community.users); ++i) {
            const Vec2 position = community.users[i].position;
            int nearest = 0;
            double least = infinity;
            for (int k = 0; k < clusters; ++k) {
                const double distance = squared_distance(centres_[k], position);
                nearest = distance < least ? k : nearest;  // A branch here cannot be predicted.
                least = min(least, distance);
            }
            changed = changed || nearest != community.labels[i];
            community.labels[i] = nearest;
            sums_[nearest] = {sums_[nearest].x + position.x, sums_[nearest].y + position.y};
            ++sizes_[nearest];
        }
        if (!changed) {
            return;
        }
        for (int k = 0; k < clusters; ++k) {
            if (sizes_[k] > 0) {
                centres_[k] = {sums_[k].x / sizes_[k], sums_[k].y / sizes_[k]};
            }
        }
    }
}

void Grouping::group(const Community& community) {
    members.clear();
    for (int i = 0; i < count_of(community.users); ++i) {
        members.push_back({i, community.labels[i], 0});
    }
    std::sort(members.begin(), members.end(), [](const Member& a, const Member& b) {
        return (i64{a.cluster} << 32) + a.user < (i64{b.cluster} << 32) + b.user;
    });
    starts.assign(1, 0);
    centres.clear();
    while (starts.back() < count_of(members)) {
        const int first = starts.back();
        int end = first;
        Point sum;
        for (; end < count_of(members) && members[end].cluster == members[first].cluster; ++end) {
            sum = {sum.x + community.users[members[end].user].position.x,
                   sum.y + community.users[members[end].user].position.y};
        }
        const Point centre{sum.x / (end - first), sum.y / (end - first)};
        for (int i = first; i < end; ++i) {
            members[i] = {members[i].user, clusters(),
                          static_cast<float>(squared_distance(centre, community.users[members[i].user].position))};
        }
        centres.push_back(centre);
        starts.push_back(end);
    }
}

}  // namespace skybid::stackelberg
