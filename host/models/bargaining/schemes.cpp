#include "host/models/bargaining/schemes.hpp"

namespace skybid::bargaining {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"tjcct", "TJCCT", Origin::paper,
          "Deferred acceptance over the negotiated deals; UAVs fly towards the users whom they serve"},
         Rule::tjcct},
        {{"local", "Local", Origin::baseline, "Tasks run only on their users' own cores"}, Rule::local},
        {{"greedy", "Greedy", Origin::baseline, "Each task in turn takes its best option that fits"}, Rule::greedy},
        {{"nearest", "Nearest", Origin::baseline, "Each task tries only the nearest server"}, Rule::nearest},
        {{"game", "Game", Origin::baseline, "Best responses, with a server's frequency shared among its choosers"},
         Rule::game},
        {{"cooperative", "Cooperative", Origin::baseline,
          "As tjcct, with one new task for a server in a slot, and straight flight"},
         Rule::cooperative},
        {{"optimal", "Slot-optimal", Origin::benchmark,
          "The best assignment within each slot; it is myopic, so no upper bound on a trial"},
         Rule::optimal},
    };
}

}  // namespace skybid::bargaining
