#include <optional>

#include "host/base/output_file.hpp"
#include "host/cli/console.hpp"
#include "host/cli/inputs.hpp"
#include "host/report/plot.hpp"

namespace skybid::cli {

int solve(const Context& context) {
    const std::optional<std::string>& folder = context.options.plot;
    GivenMarket given(context);
    if (folder) {
        make_folder(*folder);
    }
    print(to_json(given.market.solution(), JsonLayout::indented) + "\n");
    if (!folder) {
        return 0;
    }
    // The paper's scheme is drawn, or each one that the user named.
    const Scenario& scenario = given.scenario;
    const bool named = context.options.overrides.schemes.has_value();
    for (int slot = 0; slot < count_of(scenario.schemes); ++slot) {
        if (!named && slot != subject_slot(scenario.info(), scenario.schemes)) {
            continue;
        }
        std::vector<Plot> pictures = given.market.batch().pictures(0, slot);
        for (Plot& picture : pictures) {
            picture.name += "_" + scenario.scheme_name(slot);
        }
        const Names paths = write_plots(pictures, *folder);
        if (!context.options.quiet) {
            tell("drew " + join(paths));
        }
    }
    return 0;
}

}  // namespace skybid::cli
