#include "skybid/program.hpp"

#include "host/cli/options.hpp"
#include "host/models/catalogue.hpp"

namespace skybid {

struct Program::Schemes {
    Additions additions;
    Names problems;  ///< Reported by `run`, like any other bad input.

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
        list.push_back({{std::move(name), Origin::user, std::move(help)}, std::move(scheme)});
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

int Program::run(int argc, const char* const* argv) const {
    const auto make_models = [&] {
        if (!schemes_->problems.empty()) {
            reject("{}", schemes_->problems.front());
        }
        return all_models(schemes_->additions);
    };
    return cli::run_program(make_models, argc, argv);
}

}  // namespace skybid
