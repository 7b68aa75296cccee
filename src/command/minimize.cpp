#include "command/command.h"
#include "command/stepping.h"

namespace mote {
namespace {

void begin_minimization(Job& job, const Arguments& arguments) {
  if (is_skipped(job, "minimization")) return;
  if (static_cast<double>(job.system().clock.step()) + arguments["maxiter"].real() > largest_step) {
    fail("the minimization could end beyond step {:g}; lower maxiter", largest_step);
  }
  job.frames.emplace_back(PendingMinimization{
      .where = job.where,
      .goal = {arguments["etol"].real(), arguments["ftol"].real(), arguments["maxeval"].integer()},
      .most_iterations = job.disk.is_trial ? 0 : arguments["maxiter"].integer()});
}

void choose_minimizer(Job& job, const Arguments& arguments) {
  std::string name(without_suffix(arguments["style"].word()));
  if (name == "hftn") {
    name = "cg";
    job.log.line("{}: mote has no min_style hftn, and uses cg in its place", job.where.name());
  }
  static_cast<void>(min_styles().find(name));
  job.variables.choices["min_style"] = job.min_settings().style = name;
}

void modify_minimizer(Job& job, const Arguments& arguments) {
  std::vector<std::string>& words = job.min_settings().words;
  for (const Argument& keyword : arguments.keywords()) {
    const auto earlier = std::ranges::find(words, keyword.name);
    if (earlier != words.end()) words.erase(earlier, earlier + 2);
    words.insert(words.end(), {keyword.name, keyword.word()});
  }
}

const bool minimize_registered = commands().add({
    {"minimize", begin_minimization, Stage::after_box, Effect::only_reads,
     Syntax("Moves the atoms towards a minimum of the energy, until one of the four limits is reached.",
            {arg::real("etol").at_least(0).means("the relative change of the energy in an iteration"),
             arg::real("ftol").at_least(0).means("the norm of the forces"),
             arg::integer("maxiter").at_least(0).at_most(largest_step).means("iterations"),
             arg::integer("maxeval").at_least(0).means("evaluations of the forces")})},
    {"min_style", choose_minimizer, Stage::any, Effect::changes_settings,
     Syntax("Chooses the minimizer; the default is cg.",
            {arg::word("style").means("cg, sd, fire or sd/capped; hftn stands for cg")})},
    {"min_modify", modify_minimizer, Stage::any, Effect::changes_settings, MinSettings::syntax()},
});

}  // namespace

bool proceed(Job& job, PendingMinimization& pending) {
  job.where = pending.where;
  const bool is_resumed = !pending.memory.empty();
  Minimization minimization(job.sim(), outputs_of(job), job.supervisor, job.min_settings(), pending.goal,
                            pending.memory);
  if (is_resumed) {
    minimization.resume();
  } else {
    minimization.begin(pending.most_iterations);
  }
  take_steps(job, minimization, {job.min_settings().style + " style minimization", is_resumed, true}, [&] {
    for (const auto& dump : job.dumps()) {
      if (minimization.has_ended_early()) dump->write_new_frame();
    }
    return minimization.statistics();
  });
  return false;
}

}  // namespace mote
