#include "host/models/procurement/schemes.hpp"

namespace skybid::procurement {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"ptero", "Ptero", Origin::paper,
          "The least price for each fresh task wins, marked up by the energy spent so far"},
         {Method::ptero}},
        {{"greedy", "Greedy", Origin::baseline, "The same with no markup"}, {Method::greedy}},
        {{"apricing", "Apricing", Origin::baseline, "The same, marked up by what the energy could earn later"},
         {Method::apricing}},
        {{"odsh", "ODSH", Origin::baseline, "The shortest flight wins, whatever its price"}, {Method::odsh}},
        {{"trac", "Trac", Origin::baseline, "The least price for each member wins, fresh or not"}, {Method::trac}},
        {{.name = "truthful",
          .label = "Truthful",
          .origin = Origin::ours,
          .help = "UAVs take turns by rising price, and are paid by Myerson's rule",
          .caveat = "Social cost leaves out what is paid above cost. In the buyer's cost, which counts it, the "
                    "truthful scheme need not lead."},
         {Method::truthful}},
        {{"optimal", "Optimum or bound", Origin::benchmark,
          "With one slot the exact optimum; with more, a lower bound for ptero"},
         {.is_optimum = true}},
        {{"trac_no_xor", "Trac without XOR", Origin::baseline,
          "Trac as the paper has it: a UAV may win several sets in one slot, which is infeasible", Since::later},
         {.hires_repeatedly = true}},
    };
}

}  // namespace skybid::procurement
