#include "skybid/program.hpp"

#include <map>

#include "host/base/loaded_code.hpp"
#include "host/cli/options.hpp"
#include "host/models/catalogue.hpp"

namespace skybid {

struct Program::Schemes {
    UserSchemes list;
    std::map<std::string, std::string> versions;
    Names problems;  ///< Reported by `run`, like any other bad input.

    template <class Scheme>
    void add(std::string name, std::string help, Scheme scheme) {
        // A name becomes part of options, columns and file names.
        constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
        if (name.size() > 40 || name.find_first_of(letters) != 0 ||
            name.find_first_not_of(std::string(letters) + "0123456789_") != std::string::npos) {
            problems.push_back(
                fmt::format("the scheme name \"{}\" is not accepted; give up to 40 lower-case letters, digits and "
                            "underscores, a letter first",
                            excerpt(name)));
        } else if (!scheme) {
            problems.push_back(fmt::format("the scheme {} has no function", name));
        }
        list.push_back({{std::move(name), Origin::user, std::move(help)}, std::move(scheme)});
    }

    /// Checked, and with their fingerprints.
    [[nodiscard]] UserSchemes finish(const LoadedCode& loaded) const {
        if (!problems.empty()) {
            reject("{}", problems.front());
        }
        const Fingerprint code =
            list.empty() ? Fingerprint() : Fingerprint{LoadedCode::hash_executable(), loaded.hash_libraries()};
        UserSchemes finished = list;
        Names names;
        for (UserScheme& scheme : finished) {
            names.push_back(scheme.info.name);
            scheme.info.fingerprint = code;
            if (versions.contains(scheme.info.name)) {
                scheme.info.fingerprint.version = versions.at(scheme.info.name);
            }
        }
        for (const auto& entry : versions) {
            if (find_name(names, entry.first) == none) {
                reject("a version is set for {}, which is no scheme of this program; {}", excerpt(entry.first),
                       suggest(entry.first, names));
            }
        }
        return finished;
    }
};

Program::Program() : schemes_(std::make_unique<Schemes>()) {}
Program::~Program() = default;

Program& Program::add(std::string name, std::string help, double_auction::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, stackelberg::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, procurement::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, bargaining::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, mission_planning::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::set_version(std::string name, std::string version) {
    schemes_->versions[std::move(name)] = std::move(version);
    return *this;
}

int Program::run(int argc, const char* const* argv) const {
    const LoadedCode loaded;
    return cli::run_program([&] { return all_models(schemes_->finish(loaded)); }, argc, argv);
}

}  // namespace skybid
