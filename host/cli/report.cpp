#include "host/cli/console.hpp"
#include "host/cli/options.hpp"
#include "host/report/page.hpp"

namespace skybid::cli {

int report(const Context& context) {
    const std::string& folder = context.options.input;
    write_report(Results(context.models, folder), folder);
    print(context.options.quiet ? "" : fmt::format("Report: {}/report.html\n", folder));
    return 0;
}

}  // namespace skybid::cli
