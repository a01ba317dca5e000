#include "host/report/data_map.hpp"

#include "host/data/position.hpp"

namespace skybid::report {

Plot data_map(const Field& sketch) {
    const auto add_points = [](Layer& layer, const Field& list) {
        for (const Field& point : list.items({0, 100'000})) {
            const Vec2 position = read_point(point);
            layer.add(position.x, position.y);
        }
    };
    Layer data{Mark::dots, "the data", neutral_style, {}, Weight::light};
    Layer paths{Mark::track, "", 4, {}, Weight::light};
    Layer members{Mark::dots, "the community of trial 0", 4, {}};
    add_points(data, sketch["data"]);
    for (const Field& member : sketch["community"].items({0, 100'000})) {
        const std::size_t first = paths.samples.size();
        add_points(paths, member);
        paths.add(0, undefined);
        members.samples.push_back(paths.samples[first]);
    }
    Plot map = make_map("data", "The data, and one community drawn from them", {data, paths, members});
    map.panels[0].title.clear();
    map.caption = "Large data are thinned for this picture. East is to the right and north is up.";
    return map;
}

}  // namespace skybid::report
