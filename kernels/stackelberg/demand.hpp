#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/physics/channel.hpp"
#include "kernels/stackelberg/community.hpp"
#include "kernels/stackelberg/leader.hpp"

namespace skybid::stackelberg {

/// Each user's least quantities and limit prices, and each cluster's price grid.
struct FindNeeds {
    static constexpr const char* name = "find_needs";

    Clusters clusters;
    const User* users;
    const Member* members;
    float snr_at_1m;
    float altitude_m;
    float limit_factor;  ///< 1 / ln 2 for the paper's demand, 1 for users who never buy at a loss.
    int* user_at;        ///< For each place among the needs.
    ChannelLaw law;      ///< In place of `snr_at_1m`, if the links have draws.
    LinkDraws draws;

    struct Work {
        Need* unsorted;
        float* drawn_snr;  ///< For each user.
    };

    SKYBID_HD Work carve(Scratch& scratch) const {
        return {scratch.take<Need>(clusters.users), scratch.take<float>(draws.width())};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Work work = team.scratch_for(*this);
        Need* unsorted = work.unsorted;
        const Member* member = row(members, community, clusters.users);
        const int* starts = clusters.starts_of(community);
        PriceSteps* steps = row(clusters.steps, community, clusters.cluster_capacity);

        const auto find_needs = [&](auto snr_of) {
            team.for_each(clusters.users, [&](int i) {
                unsorted[i] = need_of(row(users, community, clusters.users)[member[i].user], snr_of(member[i]));
            });
        };
        if (draws.chances.are_kept) {
            team.spread(clusters.users, [&](int i) { work.drawn_snr[member[i].user] = member[i].squared_distance_m2; });
            draws[community].find_gains(team, law, clusters.users, work.drawn_snr);
            find_needs([&](Member own) { return work.drawn_snr[own.user]; });
        } else {
            find_needs([&](Member own) { return snr_at_1m / (square(altitude_m) + own.squared_distance_m2); });
        }
        team.for_each(clusters.cluster_capacity, [&](int cluster) {
            PriceSteps highest{0, 0};
            for (int i = starts[cluster]; i < starts[cluster + 1]; ++i) {
                highest = {max(highest.bandwidth, unsorted[i].bandwidth.limit_price),
                           max(highest.compute, unsorted[i].compute.limit_price)};
            }
            for (int i = starts[cluster]; i < starts[cluster + 1]; ++i) {
                set_limit_code(unsorted[i].bandwidth, highest.bandwidth);
                set_limit_code(unsorted[i].compute, highest.compute);
            }
            steps[cluster] = {highest.bandwidth / (code_count - 1), highest.compute / (code_count - 1)};
        });
        team.for_each(clusters.users, [&](int i) {
            int place = starts[member[i].cluster];
            for (int other = starts[member[i].cluster]; other < starts[member[i].cluster + 1]; ++other) {
                place += unsorted[other].bandwidth.limit_code + (other < i ? 1 : 0) > unsorted[i].bandwidth.limit_code
                             ? 1
                             : 0;
            }
            row(clusters.needs, community, clusters.users)[place] = unsorted[i];
            row(user_at, community, clusters.users)[place] = member[i].user;
        });
    }

  private:
    [[nodiscard]] SKYBID_HD Need need_of(const User& user, float snr) const {
        const float efficiency = max(spectral_efficiency(snr), 1e-12F);
        const auto appetite = [&](float least, float value_coins) {
            return Appetite{least, math::log2_e * value_coins, limit_factor * value_coins / least, 0};
        };
        return {appetite(user.task_mbit / (user.upload_deadline_s * efficiency), user.upload_value_coins),
                appetite(user.task_mbit * user.cycles_per_bit / (1000 * user.compute_deadline_s),
                         user.compute_value_coins)};
    }

    SKYBID_HD static void set_limit_code(Appetite& appetite, float highest_price) {
        appetite.limit_code =
            static_cast<int>(math::ceil(math::fma(code_count - 1, appetite.limit_price / highest_price, -0.5F)));
    }
};

/// The followers' answer to the prices that each pair has chosen.
struct FindDemand {
    static constexpr const char* name = "find_demand";

    Clusters clusters;
    const Member* members;
    const int* genomes;  ///< For each pair.
    Purchases purchases;

    struct Work {
        int* genome;
        float* bandwidth_price;
        float* compute_price;
    };

    SKYBID_HD Work carve(Scratch& scratch) const {
        return {scratch.take<int>(clusters.users), scratch.take<float>(clusters.users),
                scratch.take<float>(clusters.users)};
    }

    /// An item is one UAV of one community.
    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const Work work = team.scratch_for(*this);
        const int community = item / clusters.uavs;
        const Need* needs = row(clusters.needs, community, clusters.users);
        team.for_each(clusters.users, [&](int i) {
            const int cluster = row(members, community, clusters.users)[i].cluster;
            const PriceSteps steps = row(clusters.steps, community, clusters.cluster_capacity)[cluster];
            work.genome[i] = row(genomes, item, clusters.cluster_capacity)[cluster];
            work.bandwidth_price[i] = price_at(bandwidth_code(work.genome[i]), steps.bandwidth);
            work.compute_price[i] = price_at(compute_code(work.genome[i]), steps.compute);
        });
        team.for_each(clusters.users, [&](int i) {
            const Purchase bought =
                purchase(needs[i], work.genome[i], 1.0F / work.bandwidth_price[i], 1.0F / work.compute_price[i]);
            row(purchases.bandwidth_mhz, item, clusters.users)[i] = bought.bandwidth_mhz;
            row(purchases.compute_ghz, item, clusters.users)[i] = bought.compute_ghz;
            row(purchases.utility, item, clusters.users)[i] =
                surplus(needs[i].bandwidth, bought.bandwidth_mhz, work.bandwidth_price[i]) +
                surplus(needs[i].compute, bought.compute_ghz, work.compute_price[i]);
        });
    }
};

}  // namespace skybid::stackelberg
