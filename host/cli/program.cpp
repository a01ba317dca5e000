#include "skybid/program.hpp"

#include <map>

#include "host/base/loaded_code.hpp"
#include "host/cli/options.hpp"
#include "host/models/catalogue.hpp"

namespace skybid {

struct Program::Schemes {
    UserSchemes list;
    std::map<std::string, std::string> versions;
    std::map<std::string, std::string> labels;
    Names without_function;  ///< Reported by `run`, like any other bad input.

    template <class Scheme>
    void add(std::string name, std::string help, Scheme scheme) {
        if (!scheme) {
            without_function.push_back(name);
        }
        list.push_back({{std::move(name), "", Origin::user, std::move(help)}, std::move(scheme)});
    }

    /// Checked, and with their fingerprints.
    [[nodiscard]] UserSchemes finish(const LoadedCode& loaded) const {
        for (const UserScheme& scheme : list) {
            check_scheme_name(scheme.info.name);
        }
        if (!without_function.empty()) {
            reject("the scheme {} has no function", without_function.front());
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
            if (labels.contains(scheme.info.name)) {
                scheme.info.label = labels.at(scheme.info.name);
            }
        }
        for (const auto& [what, settings] : {std::pair("version", &versions), std::pair("label", &labels)}) {
            for (const auto& entry : *settings) {
                if (find_name(names, entry.first) == none) {
                    reject("a {} is set for {}, which is no scheme of this program; {}", what, excerpt(entry.first),
                           suggest(entry.first, names));
                }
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

Program& Program::add_full(std::string name, std::string help, double_auction::full::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add_full(std::string name, std::string help, stackelberg::full::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add_full(std::string name, std::string help, procurement::full::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add_full(std::string name, std::string help, bargaining::full::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::add_full(std::string name, std::string help, mission_planning::full::Scheme scheme) {
    schemes_->add(std::move(name), std::move(help), std::move(scheme));
    return *this;
}

Program& Program::set_version(std::string name, std::string version) {
    schemes_->versions[std::move(name)] = std::move(version);
    return *this;
}

Program& Program::set_label(std::string name, std::string label) {
    schemes_->labels[std::move(name)] = std::move(label);
    return *this;
}

int Program::run(int argc, const char* const* argv) const {
    const LoadedCode loaded;
    std::optional<UserSchemes> own;
    const auto make_models = [&](const UserSchemes& externals) {
        if (!own) {
            own = schemes_->finish(loaded);
        }
        UserSchemes all = *own;
        all.insert(all.end(), externals.begin(), externals.end());
        return all_models(all);
    };
    return cli::run_program(make_models, argc, argv);
}

}  // namespace skybid
