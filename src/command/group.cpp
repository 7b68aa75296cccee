#include "collective/atom_editing.h"
#include "collective/group_sums.h"
#include "command/command.h"
#include "method/dynamic_group.h"

namespace mote {
namespace {

/// As in LAMMPS, a command adds to a group that exists.
template <class IsMember>
void add_members(Job& job, const Arguments& arguments, const IsMember& is_member) {
  Particles& atoms = job.system().particles;
  std::vector<bool> chosen(atoms.count());
  for (int i = 0; i < atoms.count(); ++i) chosen[i] = is_member(i);
  const std::string& name = arguments["ID"].word();
  if (job.sim().modify.is_dynamic(name)) {
    fail("group {0} is dynamic; put 'group {0} static' first", name);
  }
  const bool existed = job.system().groups.has(name);
  const GroupMask bit = job.system().groups.find_or_add(name).bit;
  const GroupBody members(job.system(), job.comm, bit);
  const std::int64_t before = members.count();
  {
    const auto groups = atoms.groups.write();
    for (int i = 0; i < atoms.count(); ++i) groups[i] |= chosen[i] ? bit : 0;
  }
  // A new group, or a line that is repeated after a restart, must not make the next run recompute its forces.
  if (existed && members.count() != before) job.system().note_edit();
  job.log.line("{} atoms in group {}", members.count(), name);
}

/// The integers from `first` to `last` in steps of `stride`.
struct Sequence {
  std::int64_t first;
  std::int64_t last;
  std::int64_t stride = 1;

  [[nodiscard]] bool holds(std::int64_t value) const {
    // Unsigned, since the difference of two IDs of opposite signs may not fit.
    const std::uint64_t offset = static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(first);
    return value >= first && value <= last && offset % static_cast<std::uint64_t>(stride) == 0;
  }
};

std::int64_t group_number(std::string_view word) {
  if (const std::optional<std::int64_t> number = to_whole_number(word)) return *number;
  fail("group: '{}' is no ID or type; give integers, ranges A:B or A:B:STEP, or a comparison such as < 5",
       word);
}

Sequence sequence_of(std::string word) {
  const std::string original = word;
  std::ranges::replace(word, ':', ' ');
  const std::vector<std::string> parts = split(word);
  if (parts.empty() || parts.size() > 3 || std::ssize(parts) != std::ranges::count(original, ':') + 1) {
    group_number(original);
  }
  const Sequence sequence{group_number(parts[0]), group_number(parts[parts.size() > 1 ? 1 : 0]),
                          parts.size() > 2 ? group_number(parts[2]) : 1};
  if (sequence.stride <= 0 || sequence.first > sequence.last) {
    fail("group: the range {} is empty; write A:B:STEP with A <= B and STEP > 0", original);
  }
  return sequence;
}

std::function<bool(std::int64_t)> number_filter(Words words) {
  const std::string& first = words[0];
  if (first == "<>" || first == "<" || first == "<=" || first == ">" || first == ">=" || first == "==" ||
      first == "!=") {
    const std::size_t operands = first == "<>" ? 2 : 1;
    if (words.size() != operands + 1) {
      fail("group: {} takes {} number(s), not {}", first, operands, words.size() - 1);
    }
    const std::int64_t limit = group_number(words[1]);
    if (first == "<>") {
      return [range = Sequence{limit, group_number(words[2])}](std::int64_t value) {
        return range.holds(value);
      };
    }
    // Only the order goes through doubles.
    return [comparison = operation_named(first), limit](std::int64_t value) {
      return apply(comparison, value > limit, value < limit, 0) != 0;
    };
  }
  std::vector<std::int64_t> singles;
  std::vector<Sequence> ranges;
  for (const std::string& word : words) {
    const Sequence sequence = sequence_of(word);
    if (sequence.first == sequence.last) singles.push_back(sequence.first);
    if (sequence.first != sequence.last) ranges.push_back(sequence);
  }
  std::ranges::sort(singles);
  return [singles, ranges](std::int64_t value) {
    return std::ranges::binary_search(singles, value) ||
           std::ranges::any_of(ranges, [&](const Sequence& range) { return range.holds(value); });
  };
}

void group_by_number(Job& job, const Arguments& arguments) {
  System& system = job.system();
  std::vector<std::string> words = arguments["values"].words;
  for (std::string& word : words) {
    if (arguments.given("type")) word = system.labels.as_number(Typed::atom, word);
  }
  const std::function<bool(std::int64_t)> matches = number_filter(words);
  const std::vector<std::int64_t> number =
      AtomProperty::named(arguments.given("type") ? "type" : (arguments.given("id") ? "id" : "mol"), system)
          ->integers_on_host(system);
  add_members(job, arguments, [&](int i) { return matches(number[i]); });
}

void group_by_region(Job& job, const Arguments& arguments) {
  const System& system = job.system();
  const Region& region = system.regions.find(arguments["region-ID"].word());
  const auto x = system.particles.x.read();
  add_members(job, arguments, [&](int i) { return region.holds(system.box.wrapped(x[i])); });
}

void combine_groups(Job& job, const Arguments& arguments) {
  const Words names = arguments["group"].words;
  if (names.size() < 2 && !arguments.given("union")) fail("group: this style needs at least two groups");
  const GroupMask first = job.system().groups.find(names[0]).bit;
  GroupMask others = 0;
  for (const std::string& name : names.subspan(1)) others |= job.system().groups.find(name).bit;

  const bool subtracts = arguments.given("subtract");
  const bool unites = arguments.given("union");
  const auto groups = job.system().particles.groups.read();
  add_members(job, arguments, [&](int i) {
    if (subtracts) return (groups[i] & first) != 0 && (groups[i] & others) == 0;
    return unites ? (groups[i] & (first | others)) != 0 : (~groups[i] & (first | others)) == 0;
  });
}

void add_rows(Job& job, const Arguments& arguments, const std::vector<int>& rows) {
  add_members(job, arguments, [&](int i) { return std::ranges::binary_search(rows, i); });
}

void group_by_variable(Job& job, const Arguments& arguments) {
  add_rows(job, arguments,
           AtomValue("v_" + arguments["name"].word(), job.sim().quantities).rows_where_true(Groups::all));
}

void complete_molecules(Job& job, const Arguments& arguments) {
  const System& system = job.system();
  add_rows(job, arguments,
           with_their_molecules(system, job.comm,
                                Selection(system.groups.find(arguments["ID"].word()).bit).rows(system)));
}

void make_static(Job& job, const Arguments& arguments) {
  const Group group = job.system().groups.find(arguments["ID"].word());
  Modify& modify = job.sim().modify;
  if (const Fix* const chooser = modify.chooser_of(group.name)) modify.remove_fix(chooser->id());
}

void make_dynamic(Job& job, const Arguments& arguments) {
  System& system = job.system();
  const std::string& name = arguments["ID"].word();
  const Group parent = system.groups.find(arguments["parent"].word());
  if (name == "all" || name == parent.name) {
    fail("a dynamic group is chosen from another one; give it a new name");
  }
  if (system.groups.has(name)) make_static(job, arguments);

  std::vector<std::string> rule{parent.name};
  for (const Argument& keyword : arguments.keywords()) {
    rule.insert(rule.end(), {keyword.name, keyword.word()});
  }
  system.groups.find_or_add(name);
  // Restart files hold this ID and style.
  job.sim().modify.add_fix(job.identify("fix", "GROUP_" + name, "dynamic group", name), rule,
                           job.sim().context());
  job.log.line("dynamic group {} defined", name);
}

void create_empty_group(Job& job, const Arguments& arguments) {
  add_members(job, arguments, [](int /*row*/) { return false; });
}

Group emptied_group(Job& job, const Arguments& arguments) {
  Group group = job.system().groups.find(arguments["ID"].word());
  if (group.bit == Groups::all) fail("the group all always holds every atom; name another");
  for (GroupMask& groups : job.system().particles.groups.write()) groups &= ~group.bit;
  return group;
}

void clear_group(Job& job, const Arguments& arguments) {
  job.system().note_edit();
  emptied_group(job, arguments);
}

void delete_group(Job& job, const Arguments& arguments) {
  const Group group = job.system().groups.find(arguments["ID"].word());
  make_static(job, arguments);
  const auto check_users = [&](const auto& users, std::string_view kind) {
    for (const auto& user : users) {
      if (user->identity().group.bit == group.bit && group.bit != Groups::all) {
        fail("{0} {1} uses group {2}; put 'un{0} {1}' first", kind, user->identity().id, group.name);
      }
    }
  };
  check_users(job.sim().modify.fixes(), "fix");
  check_users(job.sim().modify.computes(), "compute");
  check_users(job.dumps(), "dump");
  for (const Exclusion& rule : job.sim().neighborhood.settings.exclusions) {
    if (rule.kind != Exclusion::Kind::types && ((rule.first | rule.second) & group.bit) != 0) {
      fail("an exclusion uses group {}; put 'neigh_modify exclude none' first", group.name);
    }
  }
  job.system().groups.remove(emptied_group(job, arguments));
}

Command group_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                   std::vector<Parameter> parameters = {}, std::vector<Keyword> keywords = {}) {
  parameters.insert(parameters.begin(), {arg::word("ID"), arg::literal(style)});
  return {"group", run, Stage::after_box, Effect::changes_settings,
          Syntax(std::move(summary), std::move(parameters), std::move(keywords))};
}

Parameter number_list() {
  return arg::word("values").repeated().means(
      "integers, ranges A:B or A:B:STEP, a comparison such as < 5, or <> A B");
}

const bool group_registered = commands().add({
    group_form("type", group_by_number, "Adds the atoms of these types.", {number_list()}),
    group_form("id", group_by_number, "Adds the atoms with these IDs.", {number_list()}),
    group_form("molecule", group_by_number, "Adds the atoms of these molecules.", {number_list()}),
    group_form("region", group_by_region, "Adds the atoms that are now in a region.",
               {arg::word("region-ID")}),
    group_form("subtract", combine_groups,
               "Adds the atoms of the first group that are in none of the others.",
               {arg::word("group").repeated()}),
    group_form("union", combine_groups, "Adds the atoms that are in any of the groups.",
               {arg::word("group").repeated()}),
    group_form("intersect", combine_groups, "Adds the atoms that are in all of the groups.",
               {arg::word("group").repeated()}),
    group_form("variable", group_by_variable, "Adds the atoms for which an atom-style variable is not 0.",
               {arg::id("name")}),
    group_form("include", complete_molecules, "Adds the rest of each molecule that has an atom in the group.",
               {arg::choice("what", {"molecule"})}),
    group_form("dynamic", make_dynamic, dynamic_group_syntax().summary(), dynamic_group_syntax().parameters(),
               dynamic_group_syntax().keywords()),
    group_form("static", make_static, "Lets a dynamic group keep its present atoms."),
    group_form("empty", create_empty_group, "Creates a group without atoms."),
    group_form("clear", clear_group, "Takes all atoms out of a group."),
    group_form("delete", delete_group, "Forgets a group."),
});

}  // namespace
}  // namespace mote
