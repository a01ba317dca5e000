#include "tests/support/released.hpp"

#include "host/io/scenario_file.hpp"

namespace skybid::test {
namespace {

/// The column that names what a row is about, and the names that it had.
struct Subject {
    int column = none;
    Names released;
};

Subject find_subject(const Release& release, const std::string& model, const Names& header) {
    for (const auto& [column, list] :
         {std::pair("metric", "metrics"), std::pair("series", "series"), std::pair("property", "properties")}) {
        if (find_name(header, column) != none) {
            return {find_name(header, column), release.names(model, list)};
        }
    }
    return {};
}

}  // namespace

Release::Release(const std::string& version)
    : folder_(source_path("tests/fixtures/release_" + version + "/")), models_(read_json_file(path("models.json"))) {}

const Node& Release::entry(const std::string& model) const {
    for (const Node& known : models_.root.at("models").items()) {
        if (known.at("name").text() == model) {
            return known;
        }
    }
    fail("the release has no model {}", model);
}

Names Release::names(const std::string& model, const std::string& list) const {
    Names found;
    for (const Node& item : entry(model).at(list).items()) {
        found.push_back(item.find("name") != nullptr ? item.at("name").text() : item.text());
    }
    return found;
}

std::string Release::part(const std::string& model, const std::string& table) const {
    Names lines = split(table, '\n');
    lines.pop_back();
    if (lines.empty()) {
        return "";
    }
    const Names header = split(lines[0], ',');
    const Subject subject = find_subject(*this, model, header);
    if (subject.column != none && subject.released.empty()) {
        return "";
    }
    const Names metrics = names(model, "metrics");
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

std::string Release::tables(const std::string& model, const Sandbox& box, const std::string& folder) const {
    std::string all;
    for (const char* name : table_files) {
        all += part(model, box.read(folder + "/" + name));
    }
    return all;
}

}  // namespace skybid::test
