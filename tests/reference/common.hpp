#pragma once

#include <cmath>
#include <limits>
#include <random>
#include <string>
#include <vector>

/// Each model as a plain double-precision transcription of its definition. It shares no code with the product, which
/// the tests compare with it and the benchmarks time beside it.
namespace reference {

/// In the model's declared order; NaN where undefined.
using Metrics = std::vector<double>;
using Matrix = std::vector<std::vector<double>>;
using Generator = std::mt19937_64;

inline constexpr double null = std::numeric_limits<double>::quiet_NaN();
inline constexpr double inf = std::numeric_limits<double>::infinity();

struct Point {
    double x = 0;
    double y = 0;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double scale, Point a) { return {scale * a.x, scale * a.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm2(Point a) { return dot(a, a); }
inline double norm(Point a) { return std::sqrt(norm2(a)); }

inline double over(double top, double bottom) { return bottom == 0 ? null : top / bottom; }
inline double uniform(Generator& random, double low = 0, double high = 1) {
    return std::uniform_real_distribution(low, high)(random);
}
inline int uniform_int(Generator& random, int low, int high) {
    return std::uniform_int_distribution(low, high)(random);
}
inline double normal(Generator& random) { return std::normal_distribution()(random); }

template <class Container>
int length(const Container& container) {
    return static_cast<int>(container.size());
}

/// The Hungarian method on a table padded to a square. Gives each row's column, or -1 where the weight is not positive.
std::vector<int> best_matching(const Matrix& weight);

/// Rows propose; 0 or less is unacceptable, and ties go to the lower index. Gives each row's column, or -1.
std::vector<int> stable_matching(const Matrix& row_score, const Matrix& column_score);
int blocking_pairs(const Matrix& row_score, const Matrix& column_score, const std::vector<int>& column_of);

}  // namespace reference
