#include "host/io/scenario_file.hpp"

#include <filesystem>
#include <fstream>

#include "host/base/json.hpp"
#include "host/io/input_text.hpp"
#include "host/io/shipped.hpp"
#include "host/io/toml.hpp"

namespace skybid {
namespace {

/// In the double-byte code pages of East Asia, a letter's second byte can look like a backslash, and break its string.
template <class Parse>
Document parse_as_saved(Parse parse, const WholeText& whole, const std::string& source) {
    try {
        return parse(whole.text, source);
    } catch (const InputError&) {
        if (!whole.guessed_code_page) {
            throw;
        }
    }
    std::string escaped;
    for (const char c : whole.text) {
        escaped.append(c == '\\' && !escaped.empty() && static_cast<u8>(escaped.back()) >= 0x80 ? 2 : 1, c);
    }
    return parse(escaped, source);
}

}  // namespace

Document recorded_scenario(const Document& record) {
    const Field root(record);
    check_format(root, 1);
    Document scenario{record.source, root["scenario"].node()};
    if (const auto order = root.find("sweep_order")) {
        const Field sweep = root["scenario"]["sweep"];
        Node sorted = Node::Table();
        for (const Field& key : order->items({0, max_points})) {
            if (sweep.find(key.text())) {
                sorted.set(key.text(), sweep[key.text()].node());
            }
        }
        for (const std::string& key : sweep.keys()) {
            sorted.set(key, sweep[key].node());
        }
        scenario.root.set("sweep", sorted);
    }
    return scenario;
}

Names shipped_scenarios(std::string_view model) {
    constexpr std::string_view ending = ".toml";
    Names names;
    for (const ShippedFile& file : shipped_files()) {
        if (file.name.ends_with(ending) && file.name.starts_with(model)) {
            names.emplace_back(file.name.substr(0, file.name.size() - ending.size()));
        }
    }
    return names;
}

ScenarioFile::ScenarioFile(const Models& models, const std::string& source)
    : path(source), name(std::filesystem::path(source).stem()) {
    std::error_code unreadable;
    if (source != "-" &&
        (!std::filesystem::exists(source, unreadable) || std::filesystem::is_directory(source, unreadable))) {
        Names known;
        for (const auto& model : models) {
            known.push_back(model->info().name);
        }
        if (find_name(known, source) != none) {
            path.clear();
            document = {source, Node::Table{{"model", source}}};
            return;
        }
        const std::string stem = source.ends_with(".toml") ? source.substr(0, source.size() - 5) : source;
        if (find_name(shipped_scenarios(), stem) == none) {
            const std::string hint = suggest(stem, source.find('/') == std::string::npos ? known : shipped_scenarios());
            reject("{} is not a scenario file, a model or a shipped scenario; {}`skybid models` lists the names",
                   excerpt(source, 300), hint.substr(0, hint.starts_with("did") ? hint.find('?') + 2 : 0));
        }
        path = fmt::format("{}{}.toml", shipped_prefix, stem);
    }
    if (source == "-") {
        name = "scenario";
    }
    const WholeText whole = read_text(path, max_scenario_bytes);
    if (trim(whole.text).starts_with('{')) {
        record = parse_as_saved([](std::string_view text, const std::string& from) { return parse_json(text, from); },
                                whole, source)
                     .root;
        if (record.find("scenario") == nullptr || record.find("identity") == nullptr) {
            reject("{} is JSON, but a scenario is TOML or a run.json; a market file goes to `solve` or `audit`",
                   source);
        }
        document = recorded_scenario({source, record});
        name = Field(document)["model"].text();
        return;
    }
    if (whole.guessed_code_page) {
        warnings.push_back(source + " is not UTF-8, so its accented letters were read as Windows-1252");
    }
    document = parse_as_saved(parse_toml, whole, source);
}

bool is_market_file(const std::string& path) {
    const std::string lower = lower_case(path);
    if (find_name({"run.json", "audit.json"}, std::filesystem::path(path).filename().string()) != none) {
        return read_json_file(path).root.find("market") != nullptr;
    }
    if (path == "-" || lower.ends_with(".json") || lower.ends_with(".json.gz")) {
        return true;
    }
    char first = 0;
    std::error_code unreadable;
    return std::filesystem::is_regular_file(path, unreadable) && std::ifstream(path) >> first && first == '{';
}

Document read_json_file(const std::string& path) {
    const auto parse = [](std::string_view text, const std::string& source) { return parse_json(text, source); };
    return parse_as_saved(parse, read_text(path, max_data_bytes), path == "-" ? "standard input" : path);
}

}  // namespace skybid
