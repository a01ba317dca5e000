#include "tests/support/released.hpp"

#include "host/io/scenario_file.hpp"

namespace skybid::test {
namespace {

/// The column that names what a row is about, and the names that it had.
struct Subject {
    int column = none;
    Names released;
};

Subject find_subject(const std::string& model, const Names& header) {
    for (const auto& [column, list] :
         {std::pair("metric", "metrics"), std::pair("series", "series"), std::pair("property", "properties")}) {
        if (find_name(header, column) != none) {
            return {find_name(header, column), released_names(model, list)};
        }
    }
    return {};
}

}  // namespace

std::string released_path(const std::string& name) { return source_path("tests/fixtures/release_0.1.0/" + name); }

const Node& released_model(const std::string& model) {
    static const Document all = read_json_file(released_path("models.json"));
    for (const Node& entry : all.root.at("models").items()) {
        if (entry.at("name").text() == model) {
            return entry;
        }
    }
    fail("the release has no model {}", model);
}

Names released_names(const std::string& model, const std::string& list) {
    Names names;
    for (const Node& item : released_model(model).at(list).items()) {
        names.push_back(item.find("name") != nullptr ? item.at("name").text() : item.text());
    }
    return names;
}

std::string released_part(const std::string& model, const std::string& table) {
    Names lines = split(table, '\n');
    lines.pop_back();
    if (lines.empty()) {
        return "";
    }
    const Names header = split(lines[0], ',');
    const Subject subject = find_subject(model, header);
    if (subject.column != none && subject.released.empty()) {
        return "";
    }
    const Names metrics = released_names(model, "metrics");
    const int first_metric = subject.column == none ? find_name(header, "scheme") + 1 : count_of(header);
    std::string kept;
    for (const std::string& line : lines) {
        const Names cells = split(line, ',');
        if (subject.column != none && !kept.empty() && find_name(subject.released, cells[subject.column]) == none) {
            continue;
        }
        Names kept_cells;
        for (int column = 0; column < count_of(cells); ++column) {
            if (column < first_metric || find_name(metrics, header[column]) != none) {
                kept_cells.push_back(cells[column]);
            }
        }
        kept += join(kept_cells, ",") + "\n";
    }
    return kept;
}

std::string released_tables(const std::string& model, const Sandbox& box, const std::string& folder) {
    std::string all;
    for (const char* name : table_files) {
        all += released_part(model, box.read(folder + "/" + name));
    }
    return all;
}

}  // namespace skybid::test
