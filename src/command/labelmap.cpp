#include "comm/root_file.h"
#include "command/command.h"

namespace mote {
namespace {

void write_labels(Job& job, Words words) {
  if (words.size() != 1) fail("labelmap write takes the name of one file");
  RootFile file(job.comm, job.sim().context().disk, words[0]);
  for (const Typed kind : all_typed) {
    for (const auto& [type, label] : job.system().labels.of(kind)) {
      file.write(fmt::format("labelmap {} {} \"\"\" {} \"\"\"\n", name_of(kind), type, label));
    }
  }
  file.flush();
}

void define_labels(Job& job, const Arguments& arguments) {
  System& system = job.system();
  const std::string& option = arguments["kind"].word();
  const Words words = arguments["type label"].words;
  if (option == "write") return write_labels(job, words);
  if (option == "clear") {
    if (!words.empty()) fail("labelmap clear takes nothing more; remove '{}'", words[0]);
    system.labels = {};
    return;
  }
  if (words.empty() || words.size() % 2 != 0) {
    fail("labelmap takes pairs of a type and its label, as in 'labelmap {} 1 A 2 B'", option);
  }
  const Typed kind = *std::ranges::find(all_typed, option, name_of);
  for (std::size_t k = 0; k < words.size(); k += 2) {
    system.labels.set(kind, IndexRange::single(words[k], system.type_count(kind), option + " type"),
                      std::string(trimmed(words[k + 1])));
  }
}

const bool labelmap_registered = commands().add({
    {"labelmap", define_labels, Stage::after_box, Effect::changes_settings,
     Syntax("Gives types labels, which commands take in place of their numbers.",
            {arg::choice("kind", {"atom", "bond", "angle", "dihedral", "improper", "clear", "write"}),
             arg::word("type label").optional().repeated()})},
});

}  // namespace
}  // namespace mote
