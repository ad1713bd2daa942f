#pragma once

#include "cli/command.h"
#include "cli/destinations.h"
#include "jobs/regression/verdict.h"
#include "settings/options.h"

// What `test` and `compare` share: their tolerances, and how they report.
namespace starfx::cli {

std::vector<Flag> verdict_flags();
std::vector<GivenOption> given_tolerances(const Arguments& arguments);

/// The files that `conclude` will write.
std::vector<Destination> report_destinations(const Arguments& arguments);

/// Prints one line for a verdict, and more for a failure. --json prints nothing here, and --quiet only failures.
void print_verdict(const Verdict& verdict, const Arguments& arguments);

/// Prints the summary or the JSON, writes the reports, and returns the exit code.
int conclude(const Verdicts& verdicts, const Arguments& arguments);

}  // namespace starfx::cli
