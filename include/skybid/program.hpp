#pragma once

#include <memory>
#include <string>

#include "skybid/bargaining.hpp"
#include "skybid/double_auction.hpp"
#include "skybid/mission_planning.hpp"
#include "skybid/procurement.hpp"
#include "skybid/stackelberg.hpp"

namespace skybid {

/// The whole `skybid` command line, with schemes of your own beside the published ones.
///
/// A scheme is called from many threads at once, in no fixed order. It must give the same answer for the same market,
/// and must not keep the view that it is given. skybid checks its decision and computes every metric from that.
class [[gnu::visibility("default")]] Program {
  public:
    Program();
    ~Program();
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;

    /// `name` is lower-case letters, digits and underscores; `help` is one line. The function's type picks the model.
    Program& add(std::string name, std::string help, double_auction::Scheme scheme);
    Program& add(std::string name, std::string help, stackelberg::Scheme scheme);
    Program& add(std::string name, std::string help, procurement::Scheme scheme);
    Program& add(std::string name, std::string help, bargaining::Scheme scheme);
    Program& add(std::string name, std::string help, mission_planning::Scheme scheme);

    /// The same for a scheme that also gets a `Turn`, and in some models sees and decides more.
    Program& add_full(std::string name, std::string help, double_auction::full::Scheme scheme);
    Program& add_full(std::string name, std::string help, stackelberg::full::Scheme scheme);
    Program& add_full(std::string name, std::string help, procurement::full::Scheme scheme);
    Program& add_full(std::string name, std::string help, bargaining::full::Scheme scheme);
    Program& add_full(std::string name, std::string help, mission_planning::full::Scheme scheme);

    /// A stored run is continued only by the same executable and libraries. A scheme that also depends on something
    /// else, such as a file or a variable, needs a `version` that changes whenever that does.
    Program& set_version(std::string name, std::string version);

    /// What charts and reports call a scheme, in place of its name.
    Program& set_label(std::string name, std::string label);

    /// Takes the arguments of `main`, and returns its exit status.
    [[nodiscard]] int run(int argc, const char* const* argv) const;

  private:
    struct Schemes;
    std::unique_ptr<Schemes> schemes_;
};

}  // namespace skybid
