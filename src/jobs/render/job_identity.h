#pragma once

#include "jobs/render/render_plan.h"
#include "media/resume/recipe.h"

namespace starfx {

/// What decides the plan's output. It is the same wherever the files lie, and for all shards of a job. It reads
/// every input, and throws an InputError if it cannot. The plan must outlive the result.
JobIdentity identify_job(const RenderPlan& plan);

/// The faults of earlier releases that would show in this chain's picture, each as a phrase. Frames drawn before
/// and after such a correction must not be mixed, so a change that corrects a picture adds its case here.
Strings corrections_in(std::span<const Effect> chain, const RenderOptions& picture);

}  // namespace starfx
