#include "skybid/program.hpp"

int main(int argc, char** argv) { return skybid::Program().run(argc, argv); }
