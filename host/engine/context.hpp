#pragma once

#include <algorithm>
#include <array>
#include <numeric>

#include "host/engine/schemes.hpp"
#include "kernels/core/device.hpp"

namespace skybid {

/// A setup, as the parts of one model see it.
template <class ParametersType, class SchemeEntryType>
struct ContextOf {
    using Parameters = ParametersType;
    using SchemeEntry = SchemeEntryType;

    Parameters parameters;
    std::span<const SchemeEntry> table;
    std::vector<const SchemeEntry*> schemes;  ///< By slot. With none, markets are only drawn.
    u64 seed = 1;
    std::shared_ptr<const Dataset> data;
    const StopFlag* stop = nullptr;
    bool is_tentative = false;  ///< See `Setup`.
    InstructionSet instructions = best_instruction_set();
    Node parameter_values;  ///< As users' schemes see them.
    u64 first_trial = 0;    ///< Of the batch.

    [[nodiscard]] int scheme_count() const { return count_of(schemes); }

    [[nodiscard]] const SchemeEntry& scheme(int slot) const {
        SKYBID_EXPECT(slot >= 0 && slot < scheme_count());
        return *schemes[slot];
    }

    /// One of the model's own, whether or not it has a slot.
    [[nodiscard]] const SchemeEntry& scheme_named(std::string_view name) const {
        const auto found =
            std::find_if(table.begin(), table.end(), [&](const SchemeEntry& entry) { return entry.info.name == name; });
        SKYBID_EXPECT(found != table.end());
        return *found;
    }

    [[nodiscard]] bool has_users_scheme() const {
        return std::any_of(schemes.begin(), schemes.end(), [](const SchemeEntry* entry) { return entry->is_users(); });
    }

    [[nodiscard]] bool has_built_in_scheme() const {
        return !std::all_of(schemes.begin(), schemes.end(), [](const SchemeEntry* entry) { return entry->is_users(); });
    }

    /// The most markets that any scheme would like in one call.
    [[nodiscard]] int largest_call() const {
        int largest = 1;
        for (const SchemeEntry* entry : schemes) {
            largest = max(largest, entry->info.batch);
        }
        return largest;
    }

    /// For these communities of the batch.
    [[nodiscard]] Seats seats(int first, int end) const {
        Seats own{&parameter_values, seed, std::vector<u64>(end - first), stop, is_tentative};
        std::iota(own.trials.begin(), own.trials.end(), first_trial + first);
        return own;
    }

    /// For so many versions of one community.
    [[nodiscard]] Seats seats_in(int index, int count = 1) const { return seats(index, index + 1).copies(0, count); }

    /// The slot of each built-in scheme by its rule's `method`, or `none`.
    template <int Methods>
    [[nodiscard]] std::array<int, Methods> slots_of_methods() const {
        std::array<int, Methods> slots{};
        slots.fill(none);
        for (int slot = 0; slot < scheme_count(); ++slot) {
            if (!scheme(slot).is_users()) {
                slots[static_cast<int>(scheme(slot).rule.method)] = slot;
            }
        }
        return slots;
    }

    /// Whether some slot's rule has this flag.
    template <class Rule>
    [[nodiscard]] bool any_rule(bool Rule::*flag) const {
        return std::any_of(schemes.begin(), schemes.end(), [&](const SchemeEntry* entry) { return entry->rule.*flag; });
    }
};

}  // namespace skybid
