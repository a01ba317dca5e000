#include "examples/sealed_bid/model.hpp"
#include "host/cli/options.hpp"

int main(int argc, char** argv) {
    return skybid::cli::run_program([] { return skybid::Models{skybid::sealed_bid::make_model()}; }, argc, argv);
}
