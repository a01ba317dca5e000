#include "host/radio/link_fields.hpp"

#include <fmt/core.h>

namespace skybid {

void declare_draws(Fields& fields, const char* key, bool is_needed, float* first, int count, Interval<double> bounds,
                   i64 stride) {
    const auto read = [&](const Field& list) {
        if (is_needed) {
            const std::vector<Field> items = list.items({count, count});
            for (int i = 0; i < count; ++i) {
                first[i * stride] = items[i].real(bounds);
            }
        }
    };
    const auto write = [&] { return is_needed ? list_of(count, [&](int i) { return first[i * stride]; }) : Node(); };
    const bool is_there = fields.any(key, read, write, Fields::optional);
    fields.require(
        is_there || !is_needed,
        fmt::format("has no {}, which this channel, fading or shadowing needs; sample the market with those parameters",
                    key)
            .c_str());
}

void declare_links(Fields& fields, const LinkDraws& draws, i64 first, int count) {
    const i64 at = draws.chances.are_kept ? first : 0;
    declare_draws(fields, "sight_draws", draws.chances.sight, draws.sight + at, count, sight_draw_bounds);
    declare_draws(fields, "shadowing_draws", draws.chances.shadowing, draws.shadowing + at, count, {-10, 10});
    declare_draws(fields, "fading_draws", draws.chances.fading, draws.fading + at, count, {0, 1e3});
}

}  // namespace skybid
