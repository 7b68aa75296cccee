// Fixes and computes.
#include "command/command.h"

namespace mote {
namespace {

Identity identity_of(const Job& job, std::string kind, const Arguments& arguments) {
  return job.identify(std::move(kind), arguments["ID"].word(), arguments["style"].word(),
                      arguments["group"].word());
}

void define_fix(Job& job, const Arguments& arguments) {
  const std::string& style = arguments["style"].word();
  if (!job.system().has_box() && !(fix_styles().has(style) && fix_styles().find(style).may_precede_box)) {
    fail("fix needs a box; put create_box or read_data first");
  }
  const Identity identity = identity_of(job, "fix", arguments);
  static_cast<void>(fix_styles().find(identity.style));  // Modify would take a hidden one too
  job.sim().modify.add_fix(identity, arguments["argument"].words, job.sim().context());
}

void define_compute(Job& job, const Arguments& arguments) {
  if (job.waits_for_box(define_compute, arguments, true)) return;
  job.sim().modify.add_compute(identity_of(job, "compute", arguments), arguments["argument"].words,
                               job.sim().context());
}

void remove_fix(Job& job, const Arguments& arguments) { job.sim().modify.remove_fix(arguments["ID"].word()); }
void remove_compute(Job& job, const Arguments& arguments) {
  if (job.waits_for_box(remove_compute, arguments, false)) return;
  job.sim().modify.remove_compute(arguments["ID"].word());
}

void modify_fix(Job& job, const Arguments& arguments) {
  static_cast<void>(job.sim().modify.fix(arguments["ID"].word()));
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "dynamic/dof" || keyword.name == "respa") continue;
    job.sim().modify.modify_fix(arguments["ID"].word(), keyword);
  }
}

void modify_compute(Job& job, const Arguments& arguments) {
  if (job.waits_for_box(modify_compute, arguments, false)) return;
  static_cast<void>(job.sim().modify.compute(arguments["ID"].word()));
  for (const Argument& keyword : arguments.keywords()) {
    if (!keyword.name.starts_with("dynamic")) {
      job.sim().modify.modify_compute(arguments["ID"].word(), keyword);
    }
  }
}

Keyword recount_keyword(std::string name) {
  return {std::move(name), {arg::yes_no()}, "has no effect: atoms are always counted anew"};
}

Syntax styled_definition(std::string summary) {
  return Syntax(std::move(summary),
                {arg::id("ID"), arg::word("group"), arg::word("style"), style_arguments()});
}

const bool modify_registered = commands().add({
    {"fix", define_fix, Stage::any, Effect::changes_settings,
     styled_definition("Adds something that acts on a group during runs.")},
    {"fix_modify", modify_fix, Stage::any, Effect::changes_settings,
     Syntax("Sets options of a fix.", {arg::word("ID")},
            {{"temp", {arg::id("compute")}, "for a thermostat: the temperature whose bias it leaves alone"},
             {"press", {arg::id("compute")}, "for a barostat: the pressure that it follows"},
             {"energy", {arg::yes_no().otherwise("no")}, "count its energy in the potential energy"},
             {"virial", {arg::yes_no().otherwise("no")}, "count its virial in the pressure"},
             {"bodyforces",
              {arg::choice("when", {"early", "late"}).otherwise("late")},
              "for rigid bodies: early leaves out the forces of later fixes"},
             {"respa", {arg::integer("level").at_least(0)}, "has no effect"},
             recount_keyword("dynamic/dof")})},
    {"compute_modify", modify_compute, Stage::any, Effect::changes_settings,
     Syntax("Sets options of a compute.", {arg::word("ID")},
            {{"extra/dof",
              {arg::real("N")},
              "for a temperature: the degrees of freedom that do not count; by default the dimension"},
             {"extra", {arg::real("N")}, "the same"},
             recount_keyword("dynamic/dof"),
             recount_keyword("dynamic")})},
    {"unfix", remove_fix, Stage::any, Effect::changes_settings, Syntax("Removes a fix.", {arg::word("ID")})},
    {"compute", define_compute, Stage::any, Effect::changes_settings,
     styled_definition("Defines a measurement, which c_ID refers to.")},
    {"uncompute", remove_compute, Stage::any, Effect::changes_settings,
     Syntax("Removes a compute.", {arg::word("ID")})},
});

}  // namespace
}  // namespace mote
