// Where the box comes from, and data files.
#include "collective/atom_editing.h"
#include "collective/capacity.h"
#include "collective/group_sums.h"
#include "command/command.h"
#include "io/data_reader.h"
#include "io/data_writer.h"
#include "modify/extra_properties.h"

namespace mote {
namespace {

/// LAMMPS sizes its arrays by these. Here they grow as needed.
std::vector<Keyword> capacity_keywords() {
  std::vector<Keyword> keywords;
  for (const char* kind : {"bond", "angle", "dihedral", "improper", "special"}) {
    keywords.push_back(
        {fmt::format("extra/{}/per/atom", kind), {arg::integer("N").at_least(0)}, "has no effect"});
  }
  return keywords;
}

Keyword type_count(std::string name, int most) {
  return {std::move(name), {arg::integer("N").at_least(0).at_most(most).otherwise("0")}};
}

std::vector<Keyword> link_type_keywords(std::string_view prefix) {
  std::vector<Keyword> keywords;
  for (const Typed kind : link_kinds)
    keywords.push_back(type_count(fmt::format("{}{}/types", prefix, name_of(kind)), most_link_types));
  return keywords;
}

ByKind<int> type_counts(int atom_types, const Arguments& arguments, const AtomStyle& style,
                        std::string_view prefix) {
  ByKind<int> counts{{atom_types}};
  for (const Typed kind : link_kinds) {
    counts[kind] = arguments[fmt::format("{}{}/types", prefix, name_of(kind))].small_integer();
    // Decks ask for torsion types that they never use, under any atom style.
    if (counts[kind] > 0 && !style.has(kind) && atoms_in(kind) < 4) {
      fail("atom_style {} has no {}s; use {}", style.name, name_of(kind), AtomStyle::those_with(kind));
    }
  }
  return counts;
}

/// Every rank holds the coefficients of all pairs of types.
void check_room_for_types(const Job& job) {
  constexpr int few_types = 256;
  constexpr double bytes_per_pair = 100;
  const double types = job.system().atom_types();
  if (types <= few_types) return;
  const int ranks_so_far = job.comm.rank_on_node() + 1;
  job.comm.together([&] {
    if (types * types * bytes_per_pair * ranks_so_far <= installed_memory()) return;
    fail(
        "the pair coefficients of {} atom types need {:.2g} GB on each rank, more than this machine can "
        "hold; "
        "use fewer types, or fewer ranks per node",
        types, types * types * bytes_per_pair * 1e-9);
  });
}

void create_box(Job& job, const Arguments& arguments) {
  System& system = job.system();
  const Extent bounds = system.regions.find(arguments["region"].word()).bounds();
  for (int axis = 0; axis < 3; ++axis) {
    if (bounds.lo[axis] <= -Region::infinity || bounds.hi[axis] >= Region::infinity) {
      fail("region {} has no end along {}, so it cannot be the box; use a finite block",
           arguments["region"].word(), axis_name(axis));
    }
  }
  system.create_box(bounds, type_counts(arguments["types"].small_integer(), arguments, system.style, ""));
  check_room_for_types(job);
  job.log.line("Created orthogonal box = {}", system.box.describe());
  job.catch_up();
}

std::optional<DataAddition> data_addition(const Job& job, const Arguments& arguments) {
  const System& system = job.system();
  const Argument& add = arguments["add"];
  if (add.empty() && system.has_box())
    fail("there is already a box; to add to it, give read_data 'add append', or else put 'clear' first");
  if (add.empty() && arguments.given("offset"))
    fail("read_data: offset is for a file that is added; put a create_box first, and give 'add append'");
  if (add.empty()) return std::nullopt;
  if (!system.has_box()) fail("there is no box to add to; leave out 'add' for the first file");
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name.ends_with("/types") && keyword.integer() > 0)
      fail("the box has its types already; move '{}' to the first read_data", keyword.name);
  }
  DataAddition addition;
  if (add.is("append")) addition = {largest_id(system, job.comm), largest_molecule(system, job.comm)};
  if (!add.is("append") && !add.is("merge"))
    addition = {add.integer(), add.words.size() > 1 ? add.integer(1) : 0};
  for (std::size_t k = 0; k < arguments["offset"].words.size(); ++k)
    addition.type_offsets.values[k] = arguments["offset"].small_integer(k);
  return addition;
}

Keyword type_offsets_keyword() {
  Keyword keyword{"offset", {}, "with add: these are added to the file's types"};
  for (const char* name : {"toff", "boff", "aoff", "doff", "ioff"})
    keyword.values.push_back(arg::integer(name).at_least(0).at_most(most_link_types));
  return keyword;
}

void read_data_file(Job& job, const Arguments& arguments) {
  DataOptions options{
      type_counts(arguments["extra/atom/types"].small_integer(), arguments, job.system().style, "extra/"),
      arguments.given("nocoeff")};
  options.addition = data_addition(job, arguments);
  options.shift = arguments["shift"].vector();
  if (job.system().box.dimension == 2 && options.shift.z != 0)
    fail("a 2d simulation takes no shift along z; set it to 0");
  if (arguments.given("group")) {
    options.groups |= job.system().groups.find_or_add(arguments["group"].word()).bit;
  }
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name != "fix") continue;
    const auto* const owner = dynamic_cast<const ExtraProperties*>(&job.sim().modify.fix(keyword.word(0)));
    if (!owner) fail("fix {} has no section in data files; name one of style property/atom", keyword.word(0));
    options.extras.push_back({keyword.word(keyword.word(2) == "NULL" ? 0 : 2), owner->properties()});
  }
  read_data(arguments["file"].word(), options, job.sim().context());
  if (options.addition) return;
  check_room_for_types(job);
  job.catch_up();
}

void write_data_file(Job& job, const Arguments& arguments) {
  const auto coefficients =
      arguments["pair"].is("ij") ? WrittenCoefficients::all_pairs : WrittenCoefficients::like_pairs;
  write_data(with_step(arguments["file"].word(), job.system().clock.step()),
             {arguments.given("nocoeff") ? WrittenCoefficients::none : coefficients,
              !arguments.given("nofix"), !arguments.given("nolabelmap"), arguments["types"].is("labels")},
             job.sim().context());
}

const bool box_registered = commands().add({
    {"create_box", create_box, Stage::before_box, Effect::changes_atoms,
     Syntax("Creates an empty box around a region.",
            {arg::integer("types").above(0).at_most(most_atom_types).means("the number of atom types"),
             arg::word("region")},
            concatenated({link_type_keywords(""), capacity_keywords()}))},
    {"read_data", read_data_file, Stage::any, Effect::changes_atoms,
     Syntax(
         "Creates the box, the atoms and their bonds from a LAMMPS data file.", {arg::word("file")},
         concatenated(
             {{{"add",
                {arg::integer("IDoffset").at_least(0).at_most(0x1p60).or_word("append").or_word("merge"),
                 arg::integer("MOLoffset").at_least(0).at_most(0x1p60).optional()},
                "add to the present system, with these offsets to the atom and molecule IDs"},
               type_offsets_keyword(),
               {"shift",
                {arg::real("x").otherwise("0"), arg::real("y").otherwise("0"), arg::real("z").otherwise("0")},
                "of the file's atoms and box, in box units"},
               {"nocoeff", {}, "skip the Coeffs sections"},
               {"fix",
                {arg::id("ID"), arg::choice("header", {"NULL"}), arg::word("section")},
                "read the values of a fix property/atom from this section"},
               {"group", {arg::id("name")}, "also put the atoms into this group"},
               type_count("extra/atom/types", most_atom_types)},
              link_type_keywords("extra/"),
              capacity_keywords()}))},
    {"write_data", write_data_file, Stage::after_box, Effect::only_reads,
     Syntax("Writes a LAMMPS data file. A * in its name stands for the step.", {arg::word("file")},
            {{"nocoeff", {}, "leave out the Coeffs sections"},
             {"pair",
              {arg::choice("which", {"ii", "ij"}).otherwise("ii")},
              "the coefficients of like types, or of all pairs"},
             {"nofix", {}, "leave out the sections of fix property/atom"},
             {"nolabelmap", {}, "leave out the Type Labels sections"},
             {"types",
              {arg::choice("form", {"numeric", "labels"}).otherwise("numeric")},
              "how atoms and links give their types"},
             {"noinit", {}, "has no effect"}})},
});

}  // namespace
}  // namespace mote
