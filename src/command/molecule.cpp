#include "command/command.h"
#include "io/molecule_file.h"

namespace mote {
namespace {

/// The keywords that may follow each file.
Syntax molecule_file_syntax() {
  const auto offset = [](std::string name) {
    return arg::integer(std::move(name)).at_least(0).at_most(most_link_types);
  };
  std::vector<Keyword> keywords{{"offset", {}}, {"scale", {arg::real("factor").above(0).otherwise("1")}}};
  for (const char* name : {"toff", "boff", "aoff", "doff", "ioff"}) {
    keywords[0].values.push_back(offset(name));
    keywords.push_back({name, {offset("N")}});
  }
  return Syntax("", {arg::word("file")}, keywords);
}

MoleculeOptions molecule_options(const Arguments& arguments) {
  MoleculeOptions options{{}, arguments["scale"].real()};
  for (const Argument& keyword : arguments.keywords()) {
    for (std::size_t k = 0; k < all_typed.size(); ++k) {
      if (keyword.name == "offset") options.type_offsets.values[k] = keyword.small_integer(k);
      if (keyword.name == fmt::format("{}off", "tbadi"[k]))
        options.type_offsets.values[k] = keyword.small_integer();
    }
  }
  return options;
}

void define_molecule(Job& job, const Arguments& arguments) {
  const Syntax syntax = molecule_file_syntax();
  const auto is_file = [&](const std::string& word) {
    return !to_real(word) && std::ranges::count(syntax.keywords(), word, &Keyword::name) == 0;
  };
  std::vector<Molecule> molecules;
  for (Words words = arguments["file"].words; !words.empty();) {
    const auto end = std::ranges::find_if(words.subspan(1), is_file);
    const Arguments own = syntax.parse("molecule", Words(words.begin(), end));
    words = Words(end, words.end());
    Molecule read;
    job.comm.on_root(
        [&] { read = read_molecule_file(own["file"].word(), molecule_options(own), job.system().labels); });
    molecules.push_back(
        {job.comm.share(read.atoms), job.comm.share(read.links), job.comm.broadcast_value(read.whole)});
    job.log.line("Read molecule template {}: {} atoms, {} bonds", arguments["ID"].word(),
                 molecules.back().atoms.size(),
                 std::ranges::count(molecules.back().links, Typed::bond, &Molecule::Link::kind));
  }
  job.system().templates.add(arguments["ID"].word(), std::move(molecules));
}

const bool molecule_registered = commands().add({
    {"molecule", define_molecule, Stage::any, Effect::changes_settings,
     Syntax("Reads a template, of which create_atoms and fix deposit make copies.",
            {arg::id("ID"), arg::word("file").repeated().means(
                                "each may be followed by offset, toff, boff, aoff, doff, ioff and scale")})},
});

}  // namespace
}  // namespace mote
