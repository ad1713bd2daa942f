#include "cli/run.h"

int main(int argc, char** argv) { return starfx::cli::run(argc, argv); }
