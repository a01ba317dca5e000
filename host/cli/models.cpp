#include "host/base/format.hpp"
#include "host/cli/console.hpp"
#include "host/cli/options.hpp"
#include "host/io/model_description.hpp"

namespace skybid::cli {

int list_models(const Context& context) {
    const Options& options = context.options;
    if (options.input.empty() && options.scenario) {
        reject("--scenario needs a model, as in `skybid models {} --scenario`", context.models.front()->info().name);
    }
    if (!options.input.empty()) {
        const Document name{"models", options.input};
        const ModelInfo& info = find_model(context.models, Field(name)).info();
        print(options.json       ? to_json(describe_as_node(info), JsonLayout::indented) + "\n"
              : options.scenario ? describe_as_scenario(info)
                                 : describe_as_text(info));
    } else if (options.json) {
        const Node models =
            list_of(count_of(context.models), [&](int i) { return describe_as_node(context.models[i]->info()); });
        print(to_json(Node::Table{{"models", models}}, JsonLayout::indented) + "\n");
    } else {
        std::vector<Names> rows;
        for (const auto& model : context.models) {
            rows.push_back({model->info().name, model->info().summary});
        }
        print(format_table(rows, 2) + "\nShipped scenarios, which run by name:\n  " +
              join(shipped_scenarios(), "\n  ") +
              "\n\n`skybid models MODEL` lists a model's parameters, schemes and metrics.\n");
    }
    return 0;
}

}  // namespace skybid::cli
