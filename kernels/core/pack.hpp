#pragma once

#include <array>
#include <cmath>

#include "kernels/core/portable.hpp"

/// Numbers for code that solves several problems in step, one in each lane. Such code computes in a type `Real`, and
/// keeps its scratch in a type `Cell`. Lanes never mix, so a problem's bits do not depend on its neighbours.
namespace skybid {
namespace detail {

// GCC 12 cannot subscript a vector type that is declared in the template that uses it.
template <int Width, class Number>
struct VectorOf {
    using Type [[gnu::vector_size(Width * sizeof(Number))]] = Number;
    using InMemory [[gnu::vector_size(Width * sizeof(Number)), gnu::aligned(alignof(Number)), gnu::may_alias]] = Number;
};

}  // namespace detail

/// A vector register of the CPU, which is both `Real` and `Cell`.
template <int Width, class Number = double>
struct alignas(Width * sizeof(Number)) Pack {
    using Real = Pack;
    using Vector = typename detail::VectorOf<Width, Number>::Type;

    Pack() : lanes{} {}
    Pack(Number value) {  // NOLINT(*-explicit-*, *-member-init): formulas mix packs and constants
                          // Of any other form, GCC 12 makes an instruction for each lane.
#ifndef __CUDACC__
#pragma omp simd
#endif
        for (int lane = 0; lane < Width; ++lane) {
            reinterpret_cast<Number*>(&lanes)[lane] = value;
        }
    }
    explicit Pack(const Vector& vector) : lanes(vector) {}

    // GCC would copy a plain struct in halves, and the next load would wait for both.
    Pack(const Pack& other) : lanes(other.lanes) {}  // NOLINT(*-use-equals-default)
    Pack& operator=(const Pack& other) {             // NOLINT(*-use-equals-default, *-self-assignment)
        lanes = other.lanes;
        return *this;
    }

    /// From any address.
    static Pack load(const Number* first) {
        return Pack(Vector(*reinterpret_cast<const typename detail::VectorOf<Width, Number>::InMemory*>(first)));
    }

    friend Pack operator+(const Pack& a, const Pack& b) { return Pack(a.lanes + b.lanes); }
    friend Pack operator-(const Pack& a, const Pack& b) { return Pack(a.lanes - b.lanes); }
    friend Pack operator*(const Pack& a, const Pack& b) { return Pack(a.lanes * b.lanes); }
    friend Pack operator/(const Pack& a, const Pack& b) { return Pack(a.lanes / b.lanes); }
    Pack operator-() const { return Pack(-lanes); }
    void operator+=(const Pack& other) { lanes += other.lanes; }
    void operator-=(const Pack& other) { lanes -= other.lanes; }

    friend Pack min(const Pack& a, const Pack& b) { return Pack(b.lanes < a.lanes ? b.lanes : a.lanes); }
    friend Pack max(const Pack& a, const Pack& b) { return Pack(a.lanes < b.lanes ? b.lanes : a.lanes); }

    friend Pack if_positive(const Pack& test, const Pack& then, const Pack& otherwise) {
        return Pack(test.lanes > 0 ? then.lanes : otherwise.lanes);
    }

    friend Pack if_below(const Pack& a, const Pack& b, const Pack& then, const Pack& otherwise) {
        return Pack(a.lanes < b.lanes ? then.lanes : otherwise.lanes);
    }

    Vector lanes;
};

/// The lanes of the widest `Floats` of any team.
inline constexpr int most_float_lanes = 8;

/// The `Cell` of one lane of a warp. The other lanes' cells fill the gap to its next, so that a warp's loads coalesce.
class Interleaved {
  public:
    using Real = double;
    static constexpr int lanes = 32;

    Interleaved(const Interleaved&) = delete;
    Interleaved& operator=(const Interleaved&) = delete;

    SKYBID_HD operator double() const { return value_; }  // NOLINT(*-explicit-*): it stands for a double
    SKYBID_HD Interleaved& operator=(double value) {
        value_ = value;
        return *this;
    }
    SKYBID_HD void operator+=(double value) { value_ += value; }
    SKYBID_HD void operator-=(double value) { value_ -= value; }

  private:
    double value_;
    [[maybe_unused]] std::array<double, lanes - 1> of_other_lanes_;
};

namespace detail {

template <class Cell>
struct RealOf {
    using Type = typename Cell::Real;
};

template <>
struct RealOf<double> {
    using Type = double;
};

}  // namespace detail

template <class Cell>
using RealOf = typename detail::RealOf<Cell>::Type;

template <class Real>
inline constexpr int width_of = 1;

template <int Width, class Number>
inline constexpr int width_of<Pack<Width, Number>> = Width;

SKYBID_HD inline double if_positive(double test, double then, double otherwise) { return test > 0 ? then : otherwise; }

SKYBID_HD inline float if_below(float a, float b, float then, float otherwise) { return a < b ? then : otherwise; }

SKYBID_HD inline double lane_of(double value, int /*lane*/) { return value; }
SKYBID_HD inline float lane_of(float value, int /*lane*/) { return value; }

template <int Width, class Number>
Number lane_of(const Pack<Width, Number>& pack, int lane) {
    return pack.lanes[lane];
}

SKYBID_HD inline void set_lane(float& value, int /*lane*/, float number) { value = number; }

template <int Width>
void set_lane(Pack<Width, float>& pack, int lane, float number) {
    reinterpret_cast<float*>(&pack)[lane] = number;  // A subscript would load and store the whole vector.
}

/// Holds value_of(lane) in each lane.
template <class Real, class ValueOf>
SKYBID_HD Real from_lanes(ValueOf value_of) {
    if constexpr (width_of<Real> == 1) {
        return value_of(0);
    } else {
        Real pack;
        for (int lane = 0; lane < width_of<Real>; ++lane) {
            pack.lanes[lane] = value_of(lane);
        }
        return pack;
    }
}

/// Applies a branch-free function of a number to each lane.
template <class Function>
SKYBID_HD double per_lane(double value, Function function) {
    return function(value);
}

template <class Function>
SKYBID_HD float per_lane(float value, Function function) {
    return function(value);
}

template <int Width, class Number, class Function>
Pack<Width, Number> per_lane(const Pack<Width, Number>& pack, Function function) {
    Pack<Width, Number> result;
#ifndef __CUDACC__
#pragma omp simd
#endif
    for (int lane = 0; lane < Width; ++lane) {
        result.lanes[lane] = function(pack.lanes[lane]);
    }
    return result;
}

template <class Real>
SKYBID_HD Real square_root(const Real& value) {
    return per_lane(value, [](auto lane) { return std::sqrt(lane); });
}

template <class Real>
SKYBID_HD Real magnitude(const Real& value) {
    return max(value, -value);
}

template <int Width>
double least_lane(const Pack<Width>& pack) {
    double least = pack.lanes[0];
    for (int lane = 1; lane < Width; ++lane) {
        least = min(least, pack.lanes[lane]);
    }
    return least;
}

template <class Real>
SKYBID_HD bool any_positive(const Real& value) {
    int found = 0;
    for (int lane = 0; lane < width_of<Real>; ++lane) {
        found |= lane_of(value, lane) > 0 ? 1 : 0;
    }
    return found != 0;
}

}  // namespace skybid
