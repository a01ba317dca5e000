#include "host/io/model_description.hpp"

#include "host/base/format.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid {
namespace {

const char* name_of(Better better) {
    return better == Better::higher ? "higher" : better == Better::lower ? "lower" : "neither";
}

std::string name_of(Origin origin) {
    return Names{"paper", "baseline", "benchmark", "ours", "user"}[static_cast<int>(origin)];
}

std::string name_of(ParameterKind kind) {
    return Names{"integer", "number", "integer_range", "range", "list", "boolean", "choice"}[static_cast<int>(kind)];
}

DescriptionTable quantity_table(const char* title, const char* heading, const std::vector<Quantity>& quantities) {
    DescriptionTable table{title, {{heading, "unit", "better", "meaning"}}};
    for (const Quantity& quantity : quantities) {
        table.rows.push_back({quantity.name, quantity.unit, name_of(quantity.better), quantity.help});
    }
    return table;
}

Node quantity_nodes(const std::vector<Quantity>& quantities) {
    return list_of(count_of(quantities), [&](int i) {
        return Node::Table{{"name", quantities[i].name},
                           {"label", quantities[i].label},
                           {"unit", quantities[i].unit},
                           {"better", name_of(quantities[i].better)},
                           {"help", quantities[i].help}};
    });
}

Node parameter_node(const ParameterInfo& parameter) {
    Node node = Node::Table{{"name", parameter.name},
                            {"label", parameter.label},
                            {"type", name_of(parameter.kind)},
                            {"unit", parameter.unit},
                            {"default", parameter.fallback}};
    if (parameter.kind == ParameterKind::choice) {
        node.set("choices", list_of(parameter.choices));
    } else if (parameter.kind != ParameterKind::boolean) {
        node.set("min", parameter.bounds.low);
        node.set("max", parameter.bounds.high);
    }
    node.set("help", parameter.help);
    return node;
}

}  // namespace

std::vector<DescriptionTable> describe_as_tables(const ModelInfo& info) {
    DescriptionTable parameters{"Parameters", {{"parameter", "default", "unit", "meaning", "accepted"}}};
    for (const ParameterInfo& parameter : info.parameters) {
        parameters.rows.push_back({parameter.name, display(parameter, parameter.fallback), parameter.unit,
                                   parameter.help, parameter.accepted()});
    }
    DescriptionTable schemes{"Schemes", {{"scheme", "origin", "meaning"}}};
    for (const SchemeInfo& scheme : info.schemes) {
        schemes.rows.push_back({scheme.name, name_of(scheme.origin), scheme.help});
    }
    std::vector<DescriptionTable> tables{parameters, schemes, quantity_table("Metrics", "metric", info.metrics)};
    if (!info.series.empty()) {
        tables.push_back(quantity_table("Series", "series", info.series));
    }
    return tables;
}

std::string describe_as_text(const ModelInfo& info) {
    std::string text = fmt::format("{}: {}\n{}\n", info.name, info.summary, info.citation);
    for (const DescriptionTable& table : describe_as_tables(info)) {
        text += "\n" + format_table(table.rows, count_of(table.rows[0]));
    }
    return text + fmt::format("\nHeadline metric: {}\nAudited properties: {}\nShipped scenarios:\n  {}\n",
                              info.headline, join(names_of(info.properties)),
                              join(shipped_scenarios(info.name), "\n  "));
}

Node describe_as_node(const ModelInfo& info) {
    return Node::Table{
        {"name", info.name},
        {"summary", info.summary},
        {"citation", info.citation},
        {"headline", info.headline},
        {"parameters", list_of(count_of(info.parameters), [&](int i) { return parameter_node(info.parameters[i]); })},
        {"schemes", list_of(count_of(info.schemes),
                            [&](int i) {
                                return Node::Table{{"name", info.schemes[i].name},
                                                   {"label", info.schemes[i].label_or_name()},
                                                   {"origin", name_of(info.schemes[i].origin)},
                                                   {"help", info.schemes[i].help}};
                            })},
        {"metrics", quantity_nodes(info.metrics)},
        {"series", quantity_nodes(info.series)},
        {"properties", list_of(names_of(info.properties))},
        {"scenarios", list_of(shipped_scenarios(info.name))}};
}

std::string describe_as_scenario(const ModelInfo& info) {
    std::string text = fmt::format(
        "# {0}\nformat = 1\ntitle = \"My experiment\"\nmodel = \"{1}\"\n# schemes = {2}\ntrials = {3}\nseed = "
        "1\n\n[parameters]\n",
        info.summary, info.name, to_json(list_of(names_of(info.schemes))), info.default_trials);
    for (const ParameterInfo& parameter : info.parameters) {
        text += fmt::format("# {}{}. Give {}.\n{} = {}\n", parameter.help,
                            parameter.unit.empty() ? "" : " (" + parameter.unit + ")", parameter.accepted(),
                            parameter.name, to_json(parameter.fallback));
    }
    text += fmt::format("\n# A swept key overrides its value above.\n[sweep]\n# {} = [5, 10, 20]\n",
                        info.parameters[0].name);
    if (info.data != DataKind::nothing) {
        text += fmt::format("\n# [data]\n# {}\n",
                            info.data == DataKind::places ? "places = \"sites.csv\"" : "trace = \"trace.csv\"");
    }
    return text + fmt::format(
                      "\n# By default, every metric is drawn against the first swept key.\n# [[figure]]\n# metric = "
                      "\"{}\"\n# x = \"{}\"\n# relative_to = \"optimal\"\n",
                      info.headline, info.parameters[0].name);
}

}  // namespace skybid
