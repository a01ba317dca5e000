#include "kernels/core/random_rows.hpp"

// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/core/random_rows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace skybid::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

void encrypt_rows(RandomRows& rows, u32 first, u32 second, u64 key, int count) {
    for (int i = 0; i < count; ++i) {
        const RandomWords words = philox({first, second, rows.c[i], rows.d[i]}, key);
        rows.a[i] = words.a;
        rows.b[i] = words.b;
        rows.c[i] = words.c;
        rows.d[i] = words.d;
    }
}

#else

namespace simd = hwy::HWY_NAMESPACE;
using Lanes = simd::CappedTag<u32, 16>;
using Words = simd::Vec<Lanes>;

/// One round on the even lanes. What the odd ones hold does not matter, so a product's low half can stay where it is.
HWY_INLINE void mix(Words& a, Words& b, Words& c, Words& d, Words low_key, Words high_key) {
    const auto from_a = simd::MulEven(a, simd::Set(Lanes(), PHILOX_M4x32_0));
    const auto from_c = simd::MulEven(c, simd::Set(Lanes(), PHILOX_M4x32_1));
    a = simd::Xor(simd::BitCast(Lanes(), simd::ShiftRight<32>(from_c)), simd::Xor(b, low_key));
    c = simd::Xor(simd::BitCast(Lanes(), simd::ShiftRight<32>(from_a)), simd::Xor(d, high_key));
    b = simd::BitCast(Lanes(), from_c);
    d = simd::BitCast(Lanes(), from_a);
}

void encrypt_rows(RandomRows& rows, u32 first, u32 second, u64 key, int count) {
    const Lanes lanes;
    for (int i = 0; i < count; i += static_cast<int>(simd::Lanes(lanes))) {
        Words a = simd::Set(lanes, first);
        Words b = simd::Set(lanes, second);
        Words c = simd::Load(lanes, &rows.c[i]);
        Words d = simd::Load(lanes, &rows.d[i]);
        Words odd_a = a;
        Words odd_b = b;
        Words odd_c = simd::DupOdd(c);
        Words odd_d = simd::DupOdd(d);
        Words low_key = simd::Set(lanes, static_cast<u32>(key));
        Words high_key = simd::Set(lanes, static_cast<u32>(key >> 32U));
        for (int round = 0; round < 10; ++round) {
            mix(a, b, c, d, low_key, high_key);
            mix(odd_a, odd_b, odd_c, odd_d, low_key, high_key);
            low_key = simd::Add(low_key, simd::Set(lanes, PHILOX_W32_0));
            high_key = simd::Add(high_key, simd::Set(lanes, PHILOX_W32_1));
        }
        simd::Store(simd::OddEven(simd::DupEven(odd_a), a), lanes, &rows.a[i]);
        simd::Store(simd::OddEven(simd::DupEven(odd_b), b), lanes, &rows.b[i]);
        simd::Store(simd::OddEven(simd::DupEven(odd_c), c), lanes, &rows.c[i]);
        simd::Store(simd::OddEven(simd::DupEven(odd_d), d), lanes, &rows.d[i]);
    }
}

#endif

}  // namespace skybid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skybid {

HWY_EXPORT(encrypt_rows);

void RandomRows::encrypt(u32 first, u32 second, u64 key, int count) {
    HWY_DYNAMIC_DISPATCH(encrypt_rows)(*this, first, second, key, count);
}

}  // namespace skybid
#endif
