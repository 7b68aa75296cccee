// Fixes and computes.
#include "command/command.h"

namespace mote {
namespace {

Identity identity_of(const Job& job, const Arguments& arguments) {
  return job.identify(arguments["ID"].word(), arguments["style"].word(), arguments["group"].word());
}

void define_fix(Job& job, const Arguments& arguments) {
  job.sim().modify.add_fix(identity_of(job, arguments), arguments["argument"].words, job.sim().context());
}

void define_compute(Job& job, const Arguments& arguments) {
  job.sim().modify.add_compute(identity_of(job, arguments), arguments["argument"].words, job.sim().context());
}

void remove_fix(Job& job, const Arguments& arguments) { job.sim().modify.remove_fix(arguments["ID"].word()); }
void remove_compute(Job& job, const Arguments& arguments) {
  job.sim().modify.remove_compute(arguments["ID"].word());
}

Syntax styled_definition(std::string summary) {
  return Syntax(std::move(summary),
                {arg::id("ID"), arg::word("group"), arg::word("style"), style_arguments()});
}

// Modify keeps track of whether a fix changes the forces.
const bool modify_registered = commands().add({
    {"fix", define_fix, Stage::after_box, Effect::keeps_forces,
     styled_definition("Adds something that acts on a group during runs.")},
    {"unfix", remove_fix, Stage::any, Effect::keeps_forces, Syntax("Removes a fix.", {arg::word("ID")})},
    {"compute", define_compute, Stage::after_box, Effect::keeps_forces,
     styled_definition("Defines a measurement, which c_ID refers to.")},
    {"uncompute", remove_compute, Stage::any, Effect::keeps_forces,
     Syntax("Removes a compute.", {arg::word("ID")})},
});

}  // namespace
}  // namespace mote
