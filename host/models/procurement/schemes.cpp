#include "host/models/procurement/schemes.hpp"

namespace skybid::procurement {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"ptero", Origin::paper, "The least price for each fresh task wins, marked up by the energy spent so far"},
         {Method::ptero}},
        {{"greedy", Origin::baseline, "The same with no markup"}, {Method::greedy}},
        {{"apricing", Origin::baseline, "The same, marked up by what the energy could earn later"}, {Method::apricing}},
        {{"odsh", Origin::baseline, "The shortest flight wins, whatever its price"}, {Method::odsh}},
        {{"trac", Origin::baseline, "The least price for each member wins, fresh or not"}, {Method::trac}},
        {{.name = "truthful",
          .origin = Origin::ours,
          .help = "UAVs take turns by rising price, and are paid by Myerson's rule",
          .caveat = "social_cost leaves out what is paid above cost; on buyer_cost, which counts it, truthful need not "
                    "lead."},
         {Method::truthful}},
        {{"optimal", Origin::benchmark, "With one slot the exact optimum; with more, a lower bound for ptero"},
         {.is_optimum = true}},
        {{"trac_no_xor", Origin::baseline,
          "Trac as the paper has it: a UAV may win several sets in one slot, which is infeasible", Since::later},
         {.hires_repeatedly = true}},
    };
}

}  // namespace skybid::procurement
