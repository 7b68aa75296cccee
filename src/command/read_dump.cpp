#include "command/command.h"
#include "io/dump_reader.h"

namespace mote {
namespace {

/// Lets the lines that follow see the snapshot's forces, and not fresh ones. A run computes its own.
void show_stored_forces(Job& job) {
  try {
    job.sim().forces.set_up_run();
    job.sim().kept_forces.note(Modify::Loop::minimization);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): an incomplete force field gives no fresh ones
  }
}

void read_snapshot(Job& job, const Arguments& arguments) {
  const Step wanted = arguments["step"].integer();
  DumpReader reader(DumpReader::files_named(arguments["file"].words, job.comm), arguments, job.sim());
  std::optional<Step> step = reader.advance();
  while (step && step != wanted) step = reader.advance();
  if (!step && job.disk.is_trial) {
    return job.log.line("{}: -skiprun leaves this out, since there is no such snapshot yet",
                        job.where.name());
  }
  if (!step) {
    fail("'{}' has no snapshot of step {}; name one that it has{}", arguments["file"].word(), wanted,
         arguments["format"].is("xyz") ? ", counting those of an xyz file from 0" : "");
  }

  System& system = job.system();
  const DumpReader::Counts counts = reader.load();
  if (arguments["timestep"].yes()) system.clock.reset(wanted);
  if (reader.reads_forces()) show_stored_forces(job);
  job.log.line("Reading snapshot from dump file ...\n  orthogonal box = {}", system.box.describe());
  job.log.line(
      "  {} atoms before read\n  {} atoms in snapshot\n  {} atoms purged\n  {} atoms replaced\n"
      "  {} atoms trimmed\n  {} atoms added\n  {} atoms after read",
      counts.before, counts.in_snapshot, counts.purged, counts.replaced, counts.trimmed, counts.added,
      system.total_atoms);
}

// The reader notes the edit of the atoms itself.
const bool read_dump_registered = commands().add(
    {{"read_dump", read_snapshot, Stage::after_box, Effect::changes_settings,
      Syntax("Takes the box, the step and some values of the atoms from a snapshot in a dump file.",
             {arg::word("file").means("a * stands for any step"),
              arg::integer("step").at_least(0).at_most(largest_step), DumpReader::fields()},
             DumpReader::keywords())}});

}  // namespace
}  // namespace mote
