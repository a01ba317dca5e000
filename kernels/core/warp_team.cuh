#pragma once

#include <cub/warp/warp_merge_sort.cuh>
#include <cub/warp/warp_reduce.cuh>
#include <cub/warp/warp_scan.cuh>

#include "kernels/core/lane_team.hpp"
#include "kernels/core/random.hpp"
#include "kernels/core/sort_key.hpp"

namespace skybid {

/// One warp at work on one item of a launch. `LaneTeam` and `CpuTeam` document the calls.
class WarpTeam {
  public:
    static constexpr int lanes = 32;
    static constexpr int teams_per_block = 4;

    __device__ explicit WarpTeam(void* scratch) : scratch_(scratch), lane_(static_cast<int>(threadIdx.x) % lanes) {}

    template <class Kernel>
    __device__ auto scratch_for(const Kernel& kernel) const {
        Scratch scratch(scratch_);
        return kernel.carve(scratch);
    }

    template <class T>
    __device__ const T& hold(const T& value) const {
        __shared__ alignas(T) char of_team[teams_per_block][sizeof(T)];
        T* held = reinterpret_cast<T*>(of_team[threadIdx.x / lanes]);
        once([&] { *held = value; });
        return *held;
    }

    template <int Place, class T>
    __device__ T* bring_near(T* values, int count) const {
        constexpr int most = 64;
        __shared__ std::remove_const_t<T> of_team[teams_per_block][most];
        copy<std::remove_const_t<T>>(values, count <= most ? count : 0, of_team[threadIdx.x / lanes]);
        return count <= most ? of_team[threadIdx.x / lanes] : values;
    }

    /// The whole block calls this before its teams set out, since they share one copy.
    template <class Kernel>
    __device__ static void load_lookup(const Kernel& kernel) {
        for (unsigned i = threadIdx.x; i < Kernel::lookup_words; i += blockDim.x) {
            lookup_for(kernel)[i] = kernel.lookup()[i];
        }
        __syncthreads();
    }

    template <class Kernel>
    __device__ static u32* lookup_for(const Kernel& /*kernel*/) {
        __shared__ u32 words[Kernel::lookup_words];
        return words;
    }

    template <class T>
    __device__ void copy(const T* from, int count, T* to) const {
        static_assert(alignof(T) % sizeof(u32) == 0);
        for_each(count * static_cast<int>(sizeof(T) / sizeof(u32)),
                 [&](int i) { reinterpret_cast<u32*>(to)[i] = reinterpret_cast<const u32*>(from)[i]; });
    }

    template <class Body>
    __device__ void for_each(int count, Body body) const {
        __syncwarp();
#pragma unroll 1
        for (int i = lane_; i < count; i += lanes) {
            body(i);
        }
        __syncwarp();
    }

    template <class Body>
    __device__ void for_each(int rows, int columns, Body body) const {
        for_each(rows * columns, [&](int i) { body(i / columns, i % columns); });
    }

    template <class Purpose, class AddressOf, class Body>
    __device__ void draw(int count, TrialRandom trial, Purpose purpose, AddressOf address_of, Body body) const {
        for_each(count, [&](int i) { body(i, philox(trial.counter(purpose, address_of(i)), trial.seed)); });
    }

    template <class Body>
    __device__ void spread(int count, Body body) const {
        for_each(count, body);
    }

    __device__ static int claim(int* entry, int value) { return atomicCAS(entry, none, value); }

    template <class Keep>
    __device__ int compact(int count, int* kept, Keep keep) const {
        int size = 0;
        __syncwarp();
        for (int i = lane_; i - lane_ < count; i += lanes) {
            const bool keeping = i < count && keep(i);
            const unsigned keepers = __ballot_sync(~0U, keeping);
            if (keeping) {
                kept[size + __popc(keepers & ((1U << lane_) - 1))] = i;
            }
            size += __popc(keepers);
        }
        __syncwarp();
        return size;
    }

    template <class Body>
    __device__ void once(Body body) const {
        for_each(1, [&](int) { body(); });
    }

    template <class T, class Term>
    __device__ T greatest(int count, T start, Term term) const {
        return reduce(count, start, term, [](T a, T b) { return skybid::max(a, b); });
    }

    template <class T, class Term>
    __device__ T least(int count, T start, Term term) const {
        return reduce(count, start, term, [](T a, T b) { return skybid::min(a, b); });
    }

    template <class Term>
    __device__ Least first_least(int count, double limit, Term term) const {
        Least own{none, limit};
        for_each(count, [&](int i) {
            if (const double value = term(i); value < own.value) {
                own = {i, value};
            }
        });
        const double value = across_lanes(own.value, [](double a, double b) { return skybid::min(a, b); });
        // As an unsigned number, `none` is the greatest.
        const auto place = static_cast<unsigned>(own.value == value ? own.place : none);
        return {static_cast<int>(across_lanes(place, [](unsigned a, unsigned b) { return skybid::min(a, b); })), value};
    }

    template <class T>
    __device__ T scan(T* values, int count) const {
        using Scan = cub::WarpScan<T>;
        T total = 0;
        for (int first = 0; first < count; first += lanes) {
            const int i = first + lane_;
            T running = 0;
            T added = 0;
            __syncwarp();
            Scan(storage<Scan>()).InclusiveSum(i < count ? values[i] : T{0}, running, added);
            if (i < count) {
                values[i] = total + running;
            }
            total += added;
        }
        __syncwarp();
        return total;
    }

    __device__ void search(const int* sums, int* tickets, int count) const {
        for_each(count, [&](int i) { tickets[i] = first_above(sums, count, tickets[i]); });
    }

    __device__ void sort(u64* keys, int count) const {
        SKYBID_EXPECT(count <= team_sort_limit);
        if (count <= lanes) {
            merge_sort<1>(keys, count);
        } else {
            merge_sort<team_sort_limit / lanes>(keys, count);
        }
    }

  private:
    template <class Collective>
    __device__ static typename Collective::TempStorage& storage() {
        __shared__ typename Collective::TempStorage of_team[teams_per_block];
        return of_team[threadIdx.x / lanes];
    }

    template <class T, class Combine>
    __device__ static T across_lanes(T value, Combine combine) {
        using Reduce = cub::WarpReduce<T>;
        return __shfl_sync(~0U, Reduce(storage<Reduce>()).Reduce(value, combine), 0);
    }

    template <class T, class Term, class Combine>
    __device__ T reduce(int count, T value, Term term, Combine combine) const {
        for_each(count, [&](int i) { value = combine(value, term(i)); });
        return across_lanes(value, combine);
    }

    template <int KeysPerLane>
    __device__ void merge_sort(u64* keys, int count) const {
        using Sort = cub::WarpMergeSort<u64, KeysPerLane>;
        u64 mine[KeysPerLane];
        __syncwarp();
        for (int k = 0; k < KeysPerLane; ++k) {
            mine[k] = lane_ * KeysPerLane + k < count ? keys[lane_ * KeysPerLane + k] : ~u64{0};
        }
        Sort(storage<Sort>()).Sort(mine, [](u64 a, u64 b) { return a < b; });
        for (int k = 0; k < KeysPerLane; ++k) {
            if (lane_ * KeysPerLane + k < count) {
                keys[lane_ * KeysPerLane + k] = mine[k];
            }
        }
        __syncwarp();
    }

    void* scratch_;
    int lane_;
};

}  // namespace skybid
