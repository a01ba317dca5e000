#include "host/study/repeating.hpp"

#include <filesystem>

#include "host/engine/identity.hpp"
#include "host/io/shipped.hpp"

namespace skybid::study {

void require_recorded_schemes(const Models& models, const ScenarioFile& file) {
    const Field scenario(file.document);
    const Names known = names_of(find_model(models, scenario["model"]).info().schemes);
    for (const Field& name : scenario.find("schemes") ? scenario["schemes"].items({0, 1000}) : std::vector<Field>()) {
        if (find_name(known, name.text()) == none) {
            name.reject(
                "is a user's scheme, which a record does not hold; bring it as that run did: by --external, by "
                "schemes= in Python, or by its own program");
        }
    }
}

std::string origin_of_data(const ScenarioFile& file) {
    const Document record{file.path, file.record};
    const auto origin = Field(record).find("data_origin");
    if (!origin) {
        return "";  // Older records do not say, so the working folder must do.
    }
    if (origin->text().starts_with(shipped_prefix)) {
        return origin->text();
    }
    return std::filesystem::path(file.path).parent_path() / origin->text();
}

Names differences_from_record(const ScenarioFile& file, const Scenario& scenario) {
    const Document record{file.path, file.record};
    const Identity stored = read_identity(Field(record)["identity"]);
    const Identity now = identify(scenario);
    Names lines;
    const auto note = [&](bool differs, const char* what) {
        if (differs) {
            lines.push_back(
                fmt::format("{} since {} was written, so the numbers may not be the same", what, file.path));
        }
    };
    note(stored.data != now.data, "the data have changed");
    note(stored.revision != now.revision, "the model has been revised");
    note(!now.own_schemes.empty() && unversioned_schemes(scenario).empty() && stored.own_schemes != now.own_schemes &&
             stored.own_schemes != hash_own_schemes_without_parts(scenario),
         "a scheme of yours may have changed");
    return lines;
}

double recorded_precision(const ScenarioFile& file) {
    const Document record{file.path, file.record};
    const auto precision = Field(record).find("precision");
    return precision && !precision->node().is_null() ? precision->number({0, 1}) : 0;
}

}  // namespace skybid::study
