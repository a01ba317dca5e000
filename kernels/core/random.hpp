#pragma once

// Random123's default pulls in every x86 intrinsic header, and marks Philox for the device alone.
#define R123_USE_SSE 0
#define R123_USE_AES_NI 0
#ifdef __CUDACC__
#define R123_CUDA_DEVICE __host__ __device__
#endif
#include <Random123/philox.h>

#include "kernels/core/interval.hpp"
#include "kernels/core/math.hpp"

namespace skybid {

/// 128 random bits.
struct RandomWords {
    u32 a;
    u32 b;
    u32 c;
    u32 d;
};

SKYBID_HD inline RandomWords philox(RandomWords counter, u64 key) {
    const philox4x32_ctr_t words = philox4x32_R(10, {{counter.a, counter.b, counter.c, counter.d}},
                                                {{static_cast<u32>(key), static_cast<u32>(key >> 32U)}});
    return {words.v[0], words.v[1], words.v[2], words.v[3]};
}

/// Which of a purpose's numbers.
struct Address {
    int entity;
    int draw = 0;
};

/// The address of one draw of each entity.
struct EachEntity {
    int draw = 0;

    SKYBID_HD Address operator()(int entity) const { return {entity, draw}; }
};

/// All the randomness of one trial. It has no state: a number is addressed by what it is for.
struct TrialRandom {
    u64 seed;
    u64 trial;  ///< 40 bits.

    /// `purpose` is a model's own enumeration.
    template <class Purpose>
    [[nodiscard]] SKYBID_HD RandomWords words(Purpose purpose, int entity, int draw = 0) const {
        return philox(counter(purpose, {entity, draw}), seed);
    }

    template <class Purpose>
    [[nodiscard]] SKYBID_HD RandomWords counter(Purpose purpose, Address address) const {
        const u32 high = static_cast<u32>(trial >> 32U) | (static_cast<u32>(purpose) << 8U);
        return {static_cast<u32>(trial), high, static_cast<u32>(address.entity), static_cast<u32>(address.draw)};
    }
};

/// The randomness of consecutive trials.
struct BatchRandom {
    u64 seed;
    u64 first_trial;

    SKYBID_HD TrialRandom operator[](int community) const { return {seed, first_trial + static_cast<u64>(community)}; }
};

/// Uniform on (0, 1) in steps of 2^-23. Never 0 or 1, so a logarithm is safe and a probability of 0 or 1 is exact.
SKYBID_HD inline float uniform(u32 word) { return math::from_bits((word >> 9U) | 0x3f800000U) - 0.99999994F; }

SKYBID_HD inline float uniform(u32 word, Interval<float> range) {
    return min(math::fma(uniform(word), range.high - range.low, range.low), range.high);
}

/// Uniform on 0..count - 1.
SKYBID_HD inline int uniform_index(u32 word, int count) {
    SKYBID_EXPECT(count > 0);
    return static_cast<int>((static_cast<u64>(word) * static_cast<u32>(count)) >> 32U);
}

SKYBID_HD inline int uniform(u32 word, Interval<int> range) {
    return range.low + uniform_index(word, range.high - range.low + 1);
}

}  // namespace skybid
