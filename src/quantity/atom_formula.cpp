#include "quantity/atom_formula.h"

#include "KOKKOS/sorted_ids.h"
#include "collective/group_sums.h"
#include "collective/large_ids.h"
#include "quantity/atom_values.h"
#include "quantity/formula_functions.h"
#include "system/atom_property.h"

namespace mote {
namespace {

bool is_motion_function(const std::string& name) {
  return name == "ramp" || name == "vdisplace" || name.ends_with("wiggle");
}
bool is_ternary(const Formula& term) {
  return term.kind == Formula::Kind::operation && term.operation == Operation::ternary;
}
bool is_random_function(const std::string& name) { return name == "random" || name == "normal"; }

void fill_with(const AtomNumbers& source, int count, const Rows<double>& values) {
  for_each("formula: copy", count, KOKKOS_LAMBDA(int i) { values[i] = source[i]; });
}

void apply_to_all(Operation operation, const std::array<AtomNumbers, 3>& in, int count,
                  const Rows<double>& values) {
  for_each(
      "formula: operation", count,
      KOKKOS_LAMBDA(int i) { values[i] = apply_keeping_errors(operation, in[0][i], in[1][i], in[2][i]); });
}

void fill_mask(const Members& selected, int count, const Rows<double>& values) {
  for_each("formula: mask", count, KOKKOS_LAMBDA(int i) { values[i] = selected(i) ? 1 : 0; });
}

[[noreturn]] void refuse_at_places(std::string_view name) {
  fail("{} has values only for atoms; a formula for a fluid may vary with x, y, z and rmask()", name);
}

void fill_random(const RandomDraw& draw, const std::array<AtomNumbers, 2>& in, const Particles& atoms,
                 const Rows<double>& values) {
  const Rows<const AtomId> id = atoms.id.view();
  for_each(
      "formula: random", atoms.count(),
      KOKKOS_LAMBDA(int i) { values[i] = draw(in[0][i], in[1][i], id[i]); });
}

bool is_atom_file(const std::string& name, Variables& variables) {
  return variables[name].style == Variable::Style::atomfile;
}

bool takes_next_set(const Formula& call, Variables& variables) {
  return call.name == "next" && call.operands.size() == 1 && is_atom_file(call.operands[0].name, variables);
}

/// Atoms that the set lacks get 0.
void fill_by_id(const ValuesById& set, const Particles& atoms, const Rows<double>& values) {
  Buffer<AtomId> id_buffer;
  Buffer<double> value_buffer;
  const Rows<const AtomId> ids = id_buffer.assign(set.ids);
  const Rows<const double> given = value_buffer.assign(set.values);
  const Rows<const AtomId> id = atoms.id.view();
  for_each(
      "formula: values by ID", atoms.count(), KOKKOS_LAMBDA(int i) {
        const std::int64_t place = place_among(ids, id[i]);
        values[i] = place < 0 ? 0 : given[place];
      });
}

/// The value of the atom with that ID, and how many there are.
ExactSums<2> pick_atom(const System& system, const Communicator& comm, const Rows<const double>& values,
                       AtomId wanted) {
  const Rows<const AtomId> id = system.particles.id.view();
  return sum_over<2>(
      system, comm, Groups::all, KOKKOS_LAMBDA(int i, ExactSums<2>& sums) {
        if (id[i] != wanted) return;
        sums[0].add(values[i]);
        sums[1].add(1);
      });
}

}  // namespace

std::optional<Reference> AtomFormula::per_atom_reference(const Formula& term) const {
  std::optional<Reference> reference =
      term.kind == Formula::Kind::name ? Reference::parse(term.name) : std::nullopt;
  if (!reference || !quantities_.has_per_atom(*reference)) return std::nullopt;
  // An index beyond the column's picks one atom.
  const std::size_t indices = quantities_.atom_columns(*reference) > 0 ? 1 : 0;
  if (term.operands.size() != indices) return std::nullopt;
  return quantities_.reference_in(term);
}

bool AtomFormula::varies_by_atom(const Formula& term) const {
  switch (term.kind) {
    case Formula::Kind::operation:
      return std::ranges::any_of(term.operands,
                                 [&](const Formula& operand) { return varies_by_atom(operand); });
    case Formula::Kind::call:
      if (is_motion_function(term.name) && std::ranges::any_of(term.operands, [&](const Formula& operand) {
            return varies_by_atom(operand);
          })) {
        fail("{0}() takes no per-atom arguments; scale its result instead, as in x*{0}(...)", term.name);
      }
      return is_mask_function(term.name) || is_random_function(term.name) || takes_next_set(term, variables_);
    case Formula::Kind::name:
      return per_atom_reference(term) || (term.operands.empty() && AtomProperty::named(term.name, system_));
    default: return false;
  }
}

void AtomFormula::settle_rows_for(const Reference& reference) {
  if (system_.clock.running) return;
  quantities_.check(reference, Quantities::Shape::per_atom);
  if (reference.kind != Reference::Kind::variable) {
    quantities_.per_atom(reference);
  } else if (!quantities_.has_per_atom(reference)) {
    variables_.number(reference.id);
  } else if (!is_atom_file(reference.id, variables_)) {
    variables_.use_formula(reference.id, [&](const Formula& formula) { settle_rows_for(formula); });
  }
}

void AtomFormula::settle_rows_for(const Formula& term) {
  if (const std::optional<Reference> reference = per_atom_reference(term)) return settle_rows_for(*reference);
  if (!varies_by_atom(term)) return static_cast<void>(variables_.evaluate(term));
  if ((term.name == "rmask" || term.name == "grmask") && !term.operands.empty()) {
    Selection(Groups::all, system_, term.operands.back().name).settle_rows(system_);
  }
  if (term.kind == Formula::Kind::call && !is_random_function(term.name)) return;
  if (term.operands.empty() && term.kind != Formula::Kind::call)
    AtomValue(term.name, quantities_).settle_rows();
  if (const Formula* taken = common_branch(term)) return settle_rows_for(*taken);
  for (std::size_t k = 0; k < term.operands.size(); ++k) {
    try {
      settle_rows_for(term.operands[k]);
    } catch (const DomainError&) {
      if (k == 0 || !is_ternary(term)) throw;
    }
  }
}

const Formula* AtomFormula::common_branch(const Formula& term) {
  if (!is_ternary(term) || varies_by_atom(term.operands[0])) return nullptr;
  return &term.operands[variables_.evaluate(term.operands[0]) != 0 ? 1 : 2];
}

void AtomFormula::fill(const Reference& reference, const Rows<double>& values) {
  if (reference.kind != Reference::Kind::variable) {
    return fill_with({0, quantities_.per_atom(reference).data()}, count(), values);
  }
  if (!quantities_.has_per_atom(reference)) {
    return fill_with({variables_.number(reference.id), nullptr}, count(), values);
  }
  if (is_atom_file(reference.id, variables_)) {
    return fill_by_id(variables_.values_by_id(reference.id), system_.particles, values);
  }
  variables_.use_formula(reference.id, [&](const Formula& formula) { fill(formula, values); });
}

void AtomFormula::fill(const Formula& term, const Rows<double>& values) {
  if (!varies_by_atom(term)) {
    return fill_with({variables_.evaluate(term), nullptr}, count(), values);
  }
  if (is_ternary(term)) return fill_choice(term, values);
  if (term.kind == Formula::Kind::operation) return fill_operation(term, values);
  if (const std::optional<Reference> reference = per_atom_reference(term)) return fill(*reference, values);
  if (term.kind == Formula::Kind::call) return fill_call(term, values);
  const AtomProperty property = AtomProperty::named(term.name, system_).value();
  require_exact_in_doubles(property, system_, quantities_.comm());
  property.fill(system_, values);
}

PlaceFormula AtomFormula::frozen(const Reference& variable) {
  PlaceFormula result(std::nullopt);
  freeze(variable, false, result);
  return result;
}

void AtomFormula::freeze(const Reference& reference, bool is_in_branch, PlaceFormula& result) {
  if (reference.kind != Reference::Kind::variable || is_atom_file(reference.id, variables_)) {
    refuse_at_places(reference.text());
  }
  variables_.use_formula(reference.id,
                         [&](const Formula& formula) { freeze(formula, is_in_branch, result); });
}

void AtomFormula::freeze(const Formula& term, bool is_in_branch, PlaceFormula& result) {
  using Kind = PlaceFormula::Instruction::Kind;
  if (!varies_by_atom(term))
    return result.add({.number = (is_in_branch ? branch(term) : operand(term)).number});
  if (const Formula* taken = common_branch(term)) return freeze(*taken, is_in_branch, result);
  if (term.kind == Formula::Kind::operation) {
    const auto operands = static_cast<int>(term.operands.size());
    for (int k = 0; k < operands; ++k)
      freeze(term.operands[k], is_in_branch || (is_ternary(term) && k > 0), result);
    return result.add({.kind = Kind::operation, .operation = term.operation, .count = operands});
  }
  if (const std::optional<Reference> reference = per_atom_reference(term))
    return freeze(*reference, is_in_branch, result);
  if (term.name == "rmask") {
    term.require_arguments(1);
    return result.add_region(system_.regions.find(term.operands[0].name));
  }
  if (term.name != "x" && term.name != "y" && term.name != "z") refuse_at_places(term.name);
  result.add({.kind = Kind::coordinate, .first = term.name[0] - 'x'});
}

AtomFormula::Operand AtomFormula::operand(const Formula& term) {
  if (!varies_by_atom(term)) return {variables_.evaluate(term), std::nullopt};
  Operand result;
  fill(term, result.column.emplace().prepare(count()));
  return result;
}

// The error reaches only the atoms that take the branch, as a value that is not finite.
AtomFormula::Operand AtomFormula::branch(const Formula& term) {
  try {
    return operand(term);
  } catch (const DomainError&) {
    return {deferred_error(), std::nullopt};
  }
}

void AtomFormula::fill_choice(const Formula& term, const Rows<double>& values) {
  if (const Formula* taken = common_branch(term)) return fill(*taken, values);
  fill(term.operands[0], values);
  const Operand if_true = branch(term.operands[1]);
  const Operand if_false = branch(term.operands[2]);
  apply_to_all(Operation::ternary, {AtomNumbers{0, values.data()}, if_true.numbers(), if_false.numbers()},
               count(), values);
}

void AtomFormula::fill_operation(const Formula& term, const Rows<double>& values) {
  std::array<Operand, 3> operands;
  std::array<AtomNumbers, 3> in{};
  bool values_are_free = true;
  for (std::size_t k = 0; k < term.operands.size(); ++k) {
    // The first varying operand is computed in place, so a long sum needs only one more column.
    if (varies_by_atom(term.operands[k]) && std::exchange(values_are_free, false)) {
      fill(term.operands[k], values);
      in[k] = {0, values.data()};
    } else {
      operands[k] = operand(term.operands[k]);
      in[k] = operands[k].numbers();
    }
  }
  apply_to_all(term.operation, in, count(), values);
}

void AtomFormula::fill_call(const Formula& term, const Rows<double>& values) {
  if (is_random_function(term.name)) {
    const RandomDraw draw = quantities_.random_draw(term);
    const std::array<Operand, 2> operands{operand(term.operands[0]), operand(term.operands[1])};
    return fill_random(draw, {operands[0].numbers(), operands[1].numbers()}, system_.particles, values);
  }
  if (takes_next_set(term, variables_)) {
    fill_by_id(variables_.values_by_id(term.operands[0].name), system_.particles, values);
    if (!quantities_.is_peeking()) variables_.advance(term.operands[0].name);
    return;
  }
  term.require_arguments(term.name == "grmask" ? 2 : 1);
  const GroupMask group =
      term.name == "rmask" ? Groups::all : system_.groups.find(term.operands.front().name).bit;
  const Selection selection(group, system_, term.name == "gmask" ? "" : term.operands.back().name);
  fill_mask(selection.members(system_), system_.particles.count(), values);
}

bool AtomFormula::picks_atom(const Formula& term) const {
  if (term.operands.empty()) return false;
  if (term.name.starts_with("C_") || term.name.starts_with("F_")) return true;
  const std::optional<Reference> reference = Reference::parse(term.name);
  return reference ? quantities_.has_per_atom(*reference) &&
                         !quantities_.has_global(*reference, term.operands.size())
                   : AtomProperty::named(term.name, system_).has_value();
}

AtomId AtomFormula::id_in(const Formula& term) {
  // Digits name an ID exactly, however large it is.
  const Formula& index = term.operands[0];
  const bool is_text = index.kind == Formula::Kind::name && index.name.starts_with("v_") &&
                       index.operands.empty() && variables_[index.name.substr(2)].is_text();
  if (index.kind == Formula::Kind::number || is_text) {
    const std::string digits = is_text ? variables_.text(index.name.substr(2)) : index.name;
    if (const std::optional<AtomId> id = to_integer(trimmed(digits))) return *id;
  }
  const double value = variables_.evaluate(index);
  if (std::abs(value) >= first_inexact_integer) {
    fail("a formula cannot compute an ID of 2^53 or more exactly; write that in {}[] as digits", term.name);
  }
  return static_cast<AtomId>(value);
}

double AtomFormula::value_of_atom(const Formula& term) {
  // x[ID], c_ID[atom] or c_ID[atom][column]
  Formula whole{.kind = Formula::Kind::name,
                .name = term.name,
                .operands = {term.operands.begin() + 1, term.operands.end()}};
  if (whole.name.starts_with("C_") || whole.name.starts_with("F_")) {
    whole.name[0] = whole.name[0] == 'C' ? 'c' : 'f';
  }
  if (!varies_by_atom(whole)) {
    fail("{} does not take these indices; write {}[atom ID], and [column] if it has columns", term.name,
         term.name);
  }
  const AtomId wanted = id_in(term);
  settle_rows_for(whole);
  const ExactSums<2> found = pick_atom(system_, quantities_.comm(), operand(whole).column->view(), wanted);
  if (found.value(1) == 0) fail("{}[{}] asks for an atom ID that no atom has", term.name, wanted);
  if (!std::isfinite(found.value(0))) fail("{} has no finite value for atom {}", term.name, wanted);
  return found.value(0);
}

}  // namespace mote
