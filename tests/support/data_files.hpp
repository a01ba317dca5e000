#pragma once

#include <gtest/gtest.h>

#include "host/base/bytes.hpp"
#include "host/data/dataset.hpp"
#include "host/io/data_files.hpp"
#include "host/io/toml.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/offers.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {

/// Loads a text as the `places` or the `trace` of a scenario, which `key` says. `more` is further lines for [data].
class DataFiles : public testing::Test {
  protected:
    [[nodiscard]] LoadedData load(const std::string& key, const std::string& text, const std::string& more = "") const {
        box.write("d.csv", text);
        const Document table = parse_toml(key + " = 'd.csv'\n" + more, "s.toml");
        return load_data(models()[key == "places" ? 0 : 2]->info(), Field(table), box.path("s.toml"), {},
                         [](double /*done*/, double /*all*/) {});
    }

    /// What a model would see.
    [[nodiscard]] std::string content(const std::string& key, const std::string& text,
                                      const std::string& more = "") const {
        const auto data = load(key, text, more).dataset;
        return pack(data->places, data->fixes, data->tracks);
    }

    [[nodiscard]] std::string refusal(const std::string& key, const std::string& text,
                                      const std::string& more = "") const {
        try {
            static_cast<void>(load(key, text, more));
        } catch (const InputError& error) {
            return error.what();
        }
        return "accepted";
    }

    Sandbox box;
};

}  // namespace skybid::test
