#include "quantity/atom_values.h"

#include "KOKKOS/totals.h"
#include "collective/large_ids.h"
#include "quantity/atom_formula.h"
#include "system/selection.h"

namespace mote {
namespace {

void require_finite(const std::string& name, const Rows<const double>& values, GroupMask group,
                    const System& system, const Communicator& comm) {
  const Rows<const AtomId> id = system.particles.id.view();
  const auto check = KOKKOS_LAMBDA(int i, FirstAtom& bad) {
    if (!(::fabs(values[i]) < HUGE_VAL)) bad.merge({id[i]});
  };
  if (const FirstAtom bad = comm.merged(reduce_in<FirstAtom>(system, group, "check values", check));
      bad.exists()) {
    fail(
        "{} has no finite value for atom {}; look for a division by zero, or a root or logarithm of a "
        "negative number",
        name, bad.id);
  }
}

void fill_with_rank(int rank, int count, const Rows<double>& values) {
  for_each("rank of atoms", count, KOKKOS_LAMBDA(int i) { values[i] = rank; });
}

}  // namespace

AtomValue::AtomValue(std::string name, Quantities& quantities)
    : name_(std::move(name)),
      quantities_(&quantities),
      property_(AtomProperty::named(name_, quantities.system())) {
  if (name_ == "proc" || name_ == "procp1") rank_ = quantities.comm().rank() + (name_ == "proc" ? 0 : 1);
  if (!is_reference()) return;
  const std::optional<Reference> reference = Reference::parse(name_);
  if (!reference) {
    fail("mote has no per-atom value '{}'; {}", name_,
         suggestion(name_, AtomProperty::names(),
                    "use c_ID, v_name or one of: " + joined(AtomProperty::names())));
  }
  reference_ = *reference;
  // As in LAMMPS, a variable may be defined after the line that uses it.
  if (reference_.kind != Reference::Kind::variable) check();
}

std::vector<AtomValue> AtomValue::all_of(Words names, Quantities& quantities) {
  std::vector<AtomValue> values;
  for (const std::string& name : quantities.expand_wildcards(names, Quantities::Shape::per_atom)) {
    values.emplace_back(name, quantities);
  }
  return values;
}

bool AtomValue::is_per_atom(const std::string& name, Quantities& quantities) {
  const std::optional<Reference> reference = Reference::parse(name.substr(0, name.find('[')));
  return !reference || quantities.has_per_atom(*reference);
}

void AtomValue::check() const {
  if (property_) {
    AtomProperty::named(name_, quantities_->system());
  } else if (is_reference()) {
    quantities_->check(reference_, Quantities::Shape::per_atom);
  }
}

void AtomValue::settle_rows() const {
  if (is_reference()) AtomFormula(*quantities_).settle_rows_for(reference_);
  if (property_ && property_->is_force_or_torque()) quantities_->thermo.preview.before_reading_forces();
}

void AtomValue::fill(const Rows<double>& values) const {
  check();
  System& system = quantities_->system();
  if (rank_) return fill_with_rank(*rank_, system.particles.count(), values);
  if (is_reference()) return AtomFormula(*quantities_).fill(reference_, values);
  if (!may_round_) require_exact_in_doubles(*property_, system, quantities_->comm());
  property_->fill(system, values);
}

Rows<const double> AtomValue::evaluate(Buffer<double>& values, GroupMask group) const {
  const System& system = quantities_->system();
  // Whatever would move the atoms happens before the first value is taken.
  settle_rows();
  fill(values.prepare(system.particles.count()));
  if (is_reference()) require_finite(name_, values.view(), group, system, quantities_->comm());
  return values.view();
}

std::vector<int> AtomValue::rows_where_true(GroupMask group) const {
  Buffer<double> buffer;
  evaluate(buffer, group);
  const auto values = buffer.read();
  std::vector<int> rows = Selection(group).rows(quantities_->system());
  std::erase_if(rows, [&](int row) { return values[row] == 0; });
  return rows;
}

AtomColumns::AtomColumns(std::span<const AtomValue> values, GroupMask group) : columns_(values.size()) {
  for (const AtomValue& value : values) value.settle_rows();
  for (std::size_t k = 0; k < values.size(); ++k) values[k].evaluate(columns_[k], group);
}

}  // namespace mote
