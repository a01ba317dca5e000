#pragma once

#include "kernels/core/numbers.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/stackelberg/community.hpp"

namespace skybid::stackelberg {

/// Lloyd's algorithm, from the first users' positions.
struct LabelUsers {
    static constexpr const char* name = "label_users";

    Community markets;

    struct Work {
        Point* centres;
        Point* sums;
        int* sizes;
        float* x_m;  ///< For each user.
        float* y_m;
        double* least;
        int* nearest;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const Sizes& sizes = markets.sizes;
        return {s.take<Point>(sizes.cluster_capacity),
                s.take<Point>(sizes.cluster_capacity),
                s.take<int>(sizes.cluster_capacity),
                s.take<float>(sizes.users),
                s.take<float>(sizes.users),
                s.take<double>(sizes.users),
                s.take<int>(sizes.users)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        constexpr int most_passes = 20;
        const Work work = team.scratch_for(*this);
        const Community market = markets[community];
        const int users = market.sizes.users;
        SKYBID_EXPECT(market.sizes.cluster_capacity <= users);
        team.spread(users, [&](int i) {
            work.x_m[i] = market.users[i].position.x;
            work.y_m[i] = market.users[i].position.y;
            market.labels[i] = none;
        });
        team.spread(market.sizes.cluster_capacity, [&](int k) { work.centres[k] = {work.x_m[k], work.y_m[k]}; });
        for (int pass = 0; pass < most_passes; ++pass) {
            find_nearest(team, work);
            if (team.greatest(users, 0, [&](int i) { return work.nearest[i] != market.labels[i] ? 1 : 0; }) == 0) {
                return;
            }
            team.copy(work.nearest, users, market.labels.data());
            move_centres(team, work);
        }
    }

  private:
    template <class Team>
    SKYBID_HD void find_nearest(Team& team, const Work& work) const {
        team.for_each(markets.sizes.users, [&](int i) {
            work.least[i] = infinity;
            work.nearest[i] = 0;
        });
        for (int k = 0; k < markets.sizes.cluster_capacity; ++k) {
            const Point centre = work.centres[k];
            team.for_each(markets.sizes.users, [&](int i) {
                const double distance = squared_distance(centre, {work.x_m[i], work.y_m[i]});
                work.nearest[i] = distance < work.least[i] ? k : work.nearest[i];
                work.least[i] = min(work.least[i], distance);
            });
        }
    }

    template <class Team>
    SKYBID_HD void move_centres(Team& team, const Work& work) const {
        team.spread(markets.sizes.cluster_capacity, [&](int k) {
            work.sums[k] = {};
            work.sizes[k] = 0;
        });
        team.once([&] {
            for (int i = 0; i < markets.sizes.users; ++i) {
                Point& sum = work.sums[work.nearest[i]];
                sum = {sum.x + work.x_m[i], sum.y + work.y_m[i]};
                ++work.sizes[work.nearest[i]];
            }
        });
        team.spread(markets.sizes.cluster_capacity, [&](int k) {
            if (work.sizes[k] > 0) {
                work.centres[k] = {work.sums[k].x / work.sizes[k], work.sums[k].y / work.sizes[k]};
            }
        });
    }
};

/// Lists the clusters that a community's labels make, and its sellers.
struct GroupUsers {
    static constexpr const char* name = "group_users";

    Priced markets;

    SKYBID_HD int* carve(Scratch& s) const { return s.take<int>(markets.users()); }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Priced& priced = team.hold(markets[community]);
        const int users = priced.users();
        const int* labels = priced.community.labels.data();
        Member* members = priced.members;
        team.spread(users, [&](int i) {
            int place = 0;
            for (int other = 0; other < users; ++other) {
                place += labels[other] - (other < i ? 1 : 0) < labels[i] ? 1 : 0;
            }
            members[place].user = i;
        });
        int* firsts = team.scratch_for(*this);
        const int count = team.compact(users, firsts, [&](int place) {
            return place == 0 || labels[members[place].user] != labels[members[place - 1].user];
        });
        SKYBID_EXPECT(count <= priced.clusters.cluster_capacity);
        team.once([&] { *priced.cluster_counts = count; });
        team.spread(priced.clusters.cluster_capacity + 1,
                    [&](int k) { priced.clusters.starts[k] = k < count ? firsts[k] : users; });
        team.spread(count, [&](int k) { centre_cluster(priced, k); });

        double all_ghz = 0;
        for (const Uav& uav : priced.community.uavs) {
            all_ghz += uav.compute_ghz;
        }
        team.spread(priced.uavs(), [&](int j) {
            const Uav& uav = priced.community.uavs[j];
            priced.clusters.sellers[j] = {uav.bandwidth_mhz, uav.compute_ghz,
                                          static_cast<float>(all_ghz - uav.compute_ghz)};
        });
    }

  private:
    SKYBID_HD static void centre_cluster(const Priced& priced, int cluster) {
        const int* starts = priced.clusters.starts;
        const std::span<Member> members(priced.members + starts[cluster], priced.members + starts[cluster + 1]);
        const auto position = [&](const Member& member) { return priced.community.users[member.user].position; };
        Point sum;
        for (const Member& member : members) {
            sum = {sum.x + position(member).x, sum.y + position(member).y};
        }
        const Point centre{sum.x / count_of(members), sum.y / count_of(members)};
        priced.centres[cluster] = centre;
        for (Member& member : members) {
            member = {member.user, cluster, static_cast<float>(squared_distance(centre, position(member)))};
        }
    }
};

}  // namespace skybid::stackelberg
