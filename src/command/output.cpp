// Thermo output and dumps.
#include "command/command.h"

namespace mote {
namespace {

void set_thermo_interval(Job& job, const Arguments& arguments) {
  job.thermo().schedule = Schedule(arguments["N"]);
}

void set_thermo_style(Job& job, const Arguments& arguments) {
  const Words columns = arguments["column"].words;
  const bool is_custom = arguments["style"].is("custom");
  if (is_custom && columns.empty()) fail("thermo_style custom needs columns, such as 'step temp pe'");
  if (!is_custom && !columns.empty()) {
    fail("thermo_style {} has its own columns; use custom to choose them", arguments["style"].word());
  }
  const Thermo::Layout layout = Thermo::layout_named(arguments["style"].word());
  const ThermoSettings& settings = job.sim().quantities.thermo.settings;
  if (settings != ThermoSettings() || job.sim().lost_atoms != LostAtoms::error) {
    job.log.warn("{}: thermo_style undoes the earlier thermo_modify lines, as in LAMMPS; put them after it",
                 job.where.name());
  }
  if (is_custom) job.thermo().set_columns(columns, layout);
  if (!is_custom) job.thermo().use_default_columns(layout);
  job.sim().lost_atoms = LostAtoms::error;
}

void modify_thermo(Job& job, const Arguments& arguments) {
  Simulation& sim = job.sim();
  ThermoSettings& settings = sim.quantities.thermo.settings;
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "norm") {
      settings.normalise = keyword.yes();
    } else if (keyword.name == "lost") {
      sim.lost_atoms =
          keyword.is("error") ? LostAtoms::error : (keyword.is("warn") ? LostAtoms::warn : LostAtoms::ignore);
    } else if (keyword.name == "temp") {
      settings.temperature = sim.modify.temperature(keyword.word()).id();
      sim.modify.pressure(settings.pressure).use_temperature(keyword.word());
      ++sim.system.revision;
    } else if (keyword.name == "press") {
      settings.pressure = sim.modify.pressure(keyword.word()).id();
    } else {
      job.thermo().modify(keyword);
    }
  }
}

std::unique_ptr<Dump> make_dump(Job& job, const std::string& id, const Arguments& arguments) {
  const std::string& name = arguments["style"].word();
  // The file name decides on compression.
  const Identity identity =
      job.identify("dump", id, name.substr(0, name.ends_with("/gz") ? name.size() - 3 : name.size()),
                   arguments["group"].word());
  std::unique_ptr<Dump> dump = Dump::make(identity, {arguments["argument"].words}, job.sim().context());
  dump->set_path(arguments["file"].word());
  return dump;
}

auto dump_position(Job& job, const std::string& id) {
  return std::ranges::find_if(job.dumps(), [&](const auto& dump) { return dump->identity().id == id; });
}

auto existing_dump(Job& job, const std::string& id) {
  const auto found = dump_position(job, id);
  if (found != job.dumps().end()) return found;
  std::vector<std::string> ids;
  for (const auto& dump : job.dumps()) ids.push_back(dump->identity().id);
  fail("there is no dump '{}'; {}", id, suggestion(id, ids, "define it with the dump command"));
}

void define_dump(Job& job, const Arguments& arguments) {
  const std::string& id = arguments["ID"].word();
  if (dump_position(job, id) != job.dumps().end()) {
    fail("dump {0} already exists; choose another ID, or put 'undump {0}' first", id);
  }
  job.dumps().push_back(make_dump(job, id, arguments));
  job.dumps().back()->schedule = Schedule(arguments["N"]);
}

void modify_dump(Job& job, const Arguments& arguments) {
  (*existing_dump(job, arguments["ID"].word()))->modify(arguments["setting"].words);
}
void remove_dump(Job& job, const Arguments& arguments) {
  const auto dump = existing_dump(job, arguments["ID"].word());
  (*dump)->finish();
  job.dumps().erase(dump);
}

void write_one_dump(Job& job, const Arguments& arguments) {
  const std::unique_ptr<Dump> dump = make_dump(job, "write_dump", arguments);
  dump->modify(arguments["modify"].words);
  dump->write_frame();
  dump->finish();
}

Parameter dump_file() { return arg::word("file").means("a * stands for the step, and gives a file a frame"); }

const bool output_registered = commands().add({
    {"thermo", set_thermo_interval, Stage::any, Effect::changes_settings,
     Syntax("Sets the interval of thermo rows. The first and last steps always get one.",
            {arg::integer("N").at_least(0).or_variable()})},
    {"thermo_style", set_thermo_style, Stage::after_box, Effect::changes_settings,
     Syntax("Chooses the columns of thermo output, and undoes earlier thermo_modify lines.",
            {arg::choice("style", {"one", "multi", "yaml", "custom"}),
             arg::word("column").optional().repeated().means("c_ID, f_ID, v_name, or: " +
                                                             joined(ThermoKeyword::names()))})},
    {"thermo_modify", modify_thermo, Stage::any, Effect::changes_settings,
     Syntax("Sets options of thermo output.", {},
            concatenated({{{"norm",
                            {arg::yes_no()},
                            "divide extensive values by the number of atoms; by default only in lj units"},
                           {"lost",
                            {arg::choice("policy", {"error", "warn", "ignore"}).otherwise("error")},
                            "for atoms that leave through a fixed face"},
                           {"temp", {arg::id("compute")}, "for temp, ke and the kinetic pressure"},
                           {"press", {arg::id("compute")}}},
                          Thermo::keywords()}))},
    {"dump", define_dump, Stage::any, Effect::changes_settings,
     Syntax("Writes the atoms of a group every N steps.",
            {arg::word("ID"), arg::word("group"), arg::word("style"), arg::integer("N").above(0), dump_file(),
             style_arguments()})},
    {"dump_modify", modify_dump, Stage::any, Effect::changes_settings,
     Syntax("Sets options of a dump.", {arg::word("ID"), arg::word("setting").repeated()})},
    {"undump", remove_dump, Stage::any, Effect::changes_settings,
     Syntax("Ends a dump, and closes its file.", {arg::word("ID")})},
    {"write_dump", write_one_dump, Stage::after_box, Effect::only_reads,
     Syntax("Writes one frame now.", {arg::word("group"), arg::word("style"), dump_file(), style_arguments()},
            {{"modify", {arg::word("setting").repeated()}, "the keywords of dump_modify"}})},
});

}  // namespace
}  // namespace mote
