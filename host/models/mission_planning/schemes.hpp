#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/mission_planning/scoring.hpp"
#include "host/models/mission_planning/survey.hpp"

namespace skybid::mission_planning {

/// What one scheme makes of a community.
struct Decision : Survey::Pairs {
    std::vector<int> uav_of;                    ///< For each area.
    std::vector<Mission> missions;              ///< By UAV. Only a user's scheme brings its own plans.
    std::vector<std::pair<int, int>> blocking;  ///< UAVs and areas.
    int areas = 0;

    [[nodiscard]] const Prospect& prospect(int uav, int area) const {
        SKYBID_EXPECT(area >= 0 && area < areas && uav >= 0 && uav * areas < count_of(prospects));
        return prospects[uav * areas + area];
    }
};

/// What the view of one market points to.
class Shown {
  public:
    [[nodiscard]] Market show(const Survey& survey, const std::vector<Prospect>& prospects);

  private:
    std::vector<Area> areas_;
    std::vector<std::optional<Quote>> quotes_;
};

class Clearing {
  public:
    Clearing(const Context& its_context, Store& store)
        : context(its_context), survey(context.parameters, context.stop), store_(store) {}

    void start(int /*count*/) { opened_ = none; }

    /// Keeps the survey's plans if this community is open already.
    void open(int index);

    /// Valid until the next call. An infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Decision& decide(const SchemeEntry& scheme);

    /// The same, with each mission's plan in full.
    [[nodiscard]] Decision decide_with_plans(const SchemeEntry& scheme);

    void show() { showing.add(survey, survey.pairs(Rule()).prospects); }
    void score(int slot, const std::vector<Mission>& missions, Row row);

    /// Valid until the next call.
    [[nodiscard]] Matchmaker matchmaker() { return scratch_.lay_out<Matchmaker>(survey.community().sizes); }

    const Context& context;
    Survey survey;
    Showing<SchemeEntry, Shown> showing;

  private:
    const Decision& decide(const SchemeEntry& scheme, const std::vector<Mission>& users_missions);
    void adopt(const SchemeEntry& scheme, const std::vector<Mission>& missions);

    Store& store_;
    int opened_ = none;
    Decision decision_;
    HostScratch scratch_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing, Scoring>;

}  // namespace skybid::mission_planning
