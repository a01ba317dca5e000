#include "skybid/program.hpp"

#include <map>

#include "host/base/loaded_code.hpp"
#include "host/cli/options.hpp"
#include "host/models/catalogue.hpp"

namespace skybid {

struct Program::Schemes {
    Additions additions;
    Names problems;  ///< Reported by `run`, like any other bad input.
    Names names;
    std::map<std::string, std::string> versions;

    template <class Scheme>
    void add(std::vector<Declared<Scheme>>& list, std::string name, std::string help, Scheme scheme) {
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
        names.push_back(name);
        list.push_back({{std::move(name), Origin::user, std::move(help)}, std::move(scheme)});
    }

    void check() const {
        if (!problems.empty()) {
            reject("{}", problems.front());
        }
        for (const auto& entry : versions) {
            if (find_name(names, entry.first) == none) {
                reject("a version is set for {}, which is no scheme of this program; {}", excerpt(entry.first),
                       suggest(entry.first, names));
            }
        }
    }

    [[nodiscard]] Additions with_fingerprints(const LoadedCode& loaded) const {
        Additions marked = additions;
        if (names.empty()) {
            return marked;
        }
        const Fingerprint code{LoadedCode::hash_executable(), loaded.hash_libraries(), ""};
        const auto mark = [&](auto& list) {
            for (auto& scheme : list) {
                scheme.info.fingerprint = code;
                if (const auto version = versions.find(scheme.info.name); version != versions.end()) {
                    scheme.info.fingerprint.version = version->second;
                }
            }
        };
        mark(marked.double_auction);
        mark(marked.stackelberg);
        mark(marked.procurement);
        mark(marked.bargaining);
        mark(marked.mission_planning);
        return marked;
    }
};

Program::Program() : schemes_(std::make_unique<Schemes>()) {}
Program::~Program() = default;

Program& Program::add(std::string name, std::string help, double_auction::Scheme scheme) {
    schemes_->add(schemes_->additions.double_auction, std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, stackelberg::Scheme scheme) {
    schemes_->add(schemes_->additions.stackelberg, std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, procurement::Scheme scheme) {
    schemes_->add(schemes_->additions.procurement, std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, bargaining::Scheme scheme) {
    schemes_->add(schemes_->additions.bargaining, std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add(std::string name, std::string help, mission_planning::Scheme scheme) {
    schemes_->add(schemes_->additions.mission_planning, std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::set_version(std::string name, std::string version) {
    schemes_->versions[std::move(name)] = std::move(version);
    return *this;
}

int Program::run(int argc, const char* const* argv) const {
    const LoadedCode loaded;
    const auto make_models = [&] {
        schemes_->check();
        return all_models(schemes_->with_fingerprints(loaded));
    };
    return cli::run_program(make_models, argc, argv);
}

}  // namespace skybid
