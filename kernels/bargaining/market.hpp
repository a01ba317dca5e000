#pragma once

#include "kernels/physics/channel_law.hpp"
#include "kernels/physics/geometry.hpp"

/// Units: GHz, gigacycles, Mbit, MHz, s, m, J, W. Server 0 is the station, and server u + 1 is UAV u.
namespace skybid::bargaining {

enum class Purpose : u32 { server, user, motion, arrival, task, shadowing, fading, trace };

struct Server {
    Vec2 start;
    Vec2 end;
    float cpu_ghz;
    int cores;
};

struct User {
    float cpu_ghz;
    float power_dbm;
};

/// A task as the market gives it.
struct Request {
    int slot;
    int user;
    float size_mbit;
    float cycles_per_bit;
    float deadline_s;
};

/// A task with all that follows from it and its user alone.
struct Task {
    int slot;
    int user;
    float deadline_s;
    float gigacycles;
    float delay_weight;  ///< Of ln(1 + time to spare) in its user's utility.
    float local_s;
    float local_cost;
    float radio_cost_per_s;
    float size_mbit;
    float snr_at_1m;
};

/// One community. Tables of two dimensions are by epoch and user, or by server and task.
struct Community {
    int slots;
    int epochs;
    int servers;
    int users;
    int task_capacity;
    bool has_sight_draws;
    Server* server;
    User* user;
    Vec2* paths;
    int* first_task;  ///< Of each slot, and the end.
    Request* requests;
    Task* tasks;
    float* los_fading;
    float* nlos_fading;
    float* sight_draws;  ///< By UAV and task, if it has them: a link has sight if this is below its chance of it.

    [[nodiscard]] SKYBID_HD i64 sight_draw_count() const {
        return has_sight_draws ? i64{servers - 1} * task_capacity : 0;
    }
    [[nodiscard]] SKYBID_HD int task_count() const { return first_task[slots]; }
    [[nodiscard]] SKYBID_HD Vec2 position(int epoch, int of_user) const { return row(paths, epoch, users)[of_user]; }

    template <class Visit>
    void arrays(Visit visit) {
        visit(server, servers);
        visit(user, users);
        visit(paths, i64{epochs} * users);
        visit(first_task, slots + 1);
        visit(requests, task_capacity);
        visit(tasks, task_capacity);
        visit(los_fading, i64{servers} * task_capacity);
        visit(nlos_fading, i64{servers} * task_capacity);
        visit(sight_draws, sight_draw_count());
    }

    /// A batch is its first community, with the others following in every array.
    [[nodiscard]] SKYBID_HD Community operator[](int index) const {
        const i64 links = i64{servers} * task_capacity;
        return {slots,
                epochs,
                servers,
                users,
                task_capacity,
                has_sight_draws,
                row(server, index, servers),
                row(user, index, users),
                row(paths, index, i64{epochs} * users),
                row(first_task, index, slots + 1),
                row(requests, index, task_capacity),
                row(tasks, index, task_capacity),
                row(los_fading, index, links),
                row(nlos_fading, index, links),
                row(sight_draws, index, sight_draw_count())};
    }
};

/// Whether a server's frequency is of all its cores together, or of each.
enum class Frequency { shared, per_core };

/// What `cooperative` allows a server: one new task in a slot, or one task at a time.
enum class CooperativeLimit { new_task, running_task };

enum class Shares { induction, printed };

/// The parameters that clearing needs.
struct Rules {
    float slot_s;
    int epoch_slots;
    float altitude_m;
    float uav_max_speed_mps;
    float station_height_m;
    float station_bandwidth_mhz;
    float uav_bandwidth_mhz;
    float noise_dbm;
    float carrier_ghz;
    float station_los_exponent;
    float station_nlos_exponent;
    float uav_path_loss_exponent;
    float uav_nlos_factor;
    float los_a;
    float los_b;
    float joules_per_ghz2_gigacycle;
    float energy_budget_j_per_ghz;
    float uav_energy_budget_j;
    float user_budget_usd;
    float price_cap_usd_per_ghz;
    float user_weight;
    float server_weight;
    int bargaining_rounds;
    int negotiation_steps;
    bool local_first;
    Frequency frequency;
    CooperativeLimit cooperative_limit;
    Shares shares;
    bool has_standard_channel = false;
    ChannelLaw channel{};  ///< Of UAVs' links then, with losses counted from that of free space at a metre.

    [[nodiscard]] SKYBID_HD float epoch_s() const { return slot_s * static_cast<float>(epoch_slots); }
    [[nodiscard]] SKYBID_HD float reach_m() const { return uav_max_speed_mps * epoch_s(); }

    /// From the whole age, so that no rounding builds up.
    [[nodiscard]] SKYBID_HD float time_left_s(const Task& task, int slot) const {
        return task.deadline_s - static_cast<float>(slot - task.slot) * slot_s;
    }

    /// What a joule costs a server in utility.
    [[nodiscard]] SKYBID_HD float energy_weight(int server, float cpu_ghz) const {
        return (1 - server_weight) / (server == 0 ? energy_budget_j_per_ghz * cpu_ghz : uav_energy_budget_j);
    }
};

}  // namespace skybid::bargaining
