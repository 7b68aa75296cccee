#include <filesystem>
#include <numeric>

#include "force/bonded_forces.h"
#include "force/long_range.h"
#include "force/pair_forces.h"
#include "quantity/formula_functions.h"

namespace mote {
namespace {

double sum_of(std::span<const double> values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// Of the least-squares line through points one unit apart. As in LAMMPS, a single point gives 1e20.
double slope_of(std::span<const double> values) {
  if (values.size() < 2) return 1e20;
  const auto count = static_cast<double>(values.size());
  double moment = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    moment += (static_cast<double>(k) - (count - 1) / 2) * values[k];
  }
  return 12 * moment / (count * (count * count - 1));
}

std::optional<double> vector_function(const Formula& call, Quantities& quantities) {
  const std::string& name = call.name;
  if (name != "sum" && name != "min" && name != "max" && name != "ave" && name != "trap" && name != "slope") {
    return std::nullopt;
  }
  const std::vector<double> values = vector_argument(call, quantities);
  if (name == "slope") return slope_of(values);
  if (values.empty()) return 0;
  if (name == "min") return std::ranges::min(values);
  if (name == "max") return std::ranges::max(values);
  if (name == "trap") return sum_of(values) - (values.front() + (values.size() > 1 ? values.back() : 0)) / 2;
  return sum_of(values) / (name == "ave" ? static_cast<double>(values.size()) : 1);
}

bool is_defined(const std::string& category, const std::string& id, Quantities& quantities) {
  const auto has_id = [&](const auto& list) {
    return std::ranges::any_of(list, [&](const auto& item) { return item->id() == id; });
  };
  if (category == "variable") return quantities.variables().has(id);
  if (category == "group") return quantities.system().groups.has(id);
  if (category == "region") return quantities.system().regions.has(id);
  if (category == "fix") return has_id(quantities.thermo.modify.fixes());
  if (category == "compute") return has_id(quantities.thermo.modify.computes());
  fail("is_defined() has no category '{}' in mote; use compute, fix, group, region or variable", category);
}

bool is_available(const std::string& category, const std::string& style) {
  if (category == "fix") return fix_styles().has(style);
  if (category == "compute") return compute_styles().has(style);
  if (category == "pair_style") return pair_styles().has(style);
  for (const Typed kind : link_kinds) {
    if (category == fmt::format("{}_style", name_of(kind))) return bonded_styles(kind).has(style);
  }
  fail("is_available() has no category '{}' in mote; use fix, compute, pair_style, bond_style or their like",
       category);
}

std::optional<int> labelled_type(const std::string& kind, const std::string& label, const System& system) {
  const auto* const found = std::ranges::find(all_typed, kind, name_of);
  if (found == all_typed.end())
    fail("'{}' has no type labels; use atom, bond, angle, dihedral or improper", kind);
  return system.labels.find(*found, label);
}

/// None for a category that has no such thing.
std::optional<std::string> active_style(const std::string& category, const Quantities& quantities) {
  const ForceField& forces = quantities.thermo.forces;
  if (category == "atom_style") return quantities.system().style.first_word();
  if (category == "pair_style") return PairForces::of(forces).chosen.name;
  for (const Typed kind : link_kinds) {
    if (category == fmt::format("{}_style", name_of(kind))) return BondedForces::of(forces, kind).chosen.name;
  }
  if (category == "kspace_style") {
    const std::optional<KspaceSettings>& settings = LongRange::of(forces).settings();
    return settings ? settings->style : "none";
  }
  std::map<std::string, std::string> choices = quantities.variables().choices;
  choices.insert({{"comm_style", "brick"}, {"min_style", "cg"}, {"run_style", "verlet"}});
  return choices.contains(category) ? std::optional(choices[category]) : std::nullopt;
}

bool is_active(const std::string& category, const std::string& feature, const Quantities& quantities) {
  if (const std::optional<std::string> style = active_style(category, quantities)) return style == feature;
  const auto is_on = [&](const char* part) {
    const std::map<std::string, std::string>& choices = quantities.variables().choices;
    const auto found = choices.find(fmt::format("newton {}", part));
    return found == choices.end() || to_yes_no(found->second) == true;
  };
  const PairStyle* const pair = PairForces::of(quantities.thermo.forces).chosen.style.get();
  const std::map<std::string, std::map<std::string, bool>> features{
      {"package", {{"gpu", false}, {"intel", false}, {"kokkos", false}, {"omp", false}}},
      {"newton", {{"pair", is_on("pair")}, {"bond", is_on("bond")}, {"any", is_on("pair") || is_on("bond")}}},
      {"pair",
       {{"single", pair != nullptr},
        {"respa", false},
        {"manybody", false},
        {"tail", pair && pair->options.tail},
        {"shift", pair && pair->options.shift}}}};
  if (!features.contains(category)) {
    fail("is_active() has no category '{}'; use package, newton, pair, or a command such as pair_style",
         category);
  }
  const std::map<std::string, bool>& known = features.at(category);
  if (known.contains(feature)) return known.at(feature);
  std::vector<std::string> names;
  for (const auto& [name, value] : known) names.push_back(name);
  fail("is_active() has no feature '{}' of {}; {}", feature, category, suggestion(feature, names));
}

double setting_named(const std::string& name, const Quantities& quantities) {
  const System& system = quantities.system();
  const std::map<std::string, int> settings{{"dimension", system.box.dimension},
                                            {"box_exist", system.has_box()},
                                            {"triclinic", 0},
                                            {"ntypes", system.atom_types()},
                                            {"nbondtypes", system.topology.bonds.types},
                                            {"nangletypes", system.topology.angles.types},
                                            {"ndihedraltypes", system.topology.dihedrals.types},
                                            {"nimpropertypes", system.topology.impropers.types},
                                            {"molecule_flag", system.style.molecule},
                                            {"q_flag", system.style.charge},
                                            {"mu_flag", system.style.dipole},
                                            {"radius_flag", system.style.sphere},
                                            {"ellipsoid_flag", system.style.ellipsoid},
                                            {"torque_flag", system.style.rotates()},
                                            {"world_size", quantities.comm().size()},
                                            {"nthreads", host_threads()}};
  if (settings.contains(name)) return settings.at(name);
  std::vector<std::string> names;
  for (const auto& [known, value] : settings) names.push_back(known);
  fail("extract_setting() has no setting '{}' in mote; {}", name, suggestion(name, names));
}

double next_of_file(const std::string& name, Quantities& quantities) {
  Variables& variables = quantities.variables();
  if (variables[name].style != Variable::Style::file) {
    fail("next() takes a variable of style file, or for atoms one of style atomfile, and {} is none", name);
  }
  if (quantities.list_reader) return quantities.list_reader->next(name, variables);
  const double value = variables.number(name);
  if (!quantities.is_peeking()) variables.advance(name);
  return value;
}

}  // namespace

std::vector<double> vector_argument(const Formula& call, Quantities& quantities) {
  std::optional<std::vector<double>> values =
      call.operands.size() == 1 ? quantities.variables().evaluate_vector(call.operands[0]) : std::nullopt;
  if (values) return *values;
  fail("{}() takes one global vector, such as c_ID, f_ID[column] or v_name{}", call.name,
       call.operands.size() == 2 ? "; to choose between two numbers, use ternary(a<b,a,b)" : "");
}

FunctionInput special_function_input(std::string_view name) {
  for (const std::string_view of_names :
       {"is_defined", "is_available", "is_active", "extract_setting", "next", "is_file"}) {
    if (name == of_names) return FunctionInput::names;
  }
  if (name == "label2type" || name == "is_typelabel") return FunctionInput::names;
  return name == "is_timeout" ? FunctionInput::nothing : FunctionInput::formulas;
}

std::optional<double> special_function(const Formula& call, Quantities& quantities) {
  const auto words = [&](std::size_t count) {
    call.require_arguments(count);
    return std::pair(call.operands.front().name, call.operands.back().name);
  };
  if (call.name == "random" || call.name == "normal") {
    const RandomDraw draw = quantities.random_draw(call);
    const double first = quantities.variables().evaluate(call.operands[0]);
    return draw(first, quantities.variables().evaluate(call.operands[1]), 0);
  }
  if (call.name == "is_defined") return is_defined(words(2).first, words(2).second, quantities);
  if (call.name == "is_available") return is_available(words(2).first, words(2).second);
  if (call.name == "is_active") return is_active(words(2).first, words(2).second, quantities);
  if (call.name == "extract_setting") return setting_named(words(1).first, quantities);
  if (call.name == "label2type" || call.name == "is_typelabel") {
    const auto [kind, label] = words(2);
    const std::optional<int> type = labelled_type(kind, label, quantities.system());
    if (call.name == "is_typelabel") return type.has_value();
    if (!type) fail("no {} type has the label '{}'; give it to one with labelmap", kind, label);
    return *type;
  }
  if (call.name == "next") return next_of_file(words(1).first, quantities);
  if (call.name == "is_timeout") {
    call.require_arguments(0);
    return quantities.system().clock.skips_runs ||
           quantities.comm().broadcast_value(quantities.thermo.timers.is_past_deadline());
  }
  if (call.name == "is_file") {
    std::error_code unreadable;
    return quantities.comm().broadcast_value(std::filesystem::exists(words(1).first, unreadable));
  }
  return vector_function(call, quantities);
}

}  // namespace mote
