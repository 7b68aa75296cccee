// The force field in a restart file, and whether a deck has really changed it.
#include "core/checksum.h"
#include "force/force_field.h"

namespace mote {

void ForceField::keep_definition(State& state) {
  pair.keep(state["pair"], pair_styles(), comm_);
  bond.keep(state["bond"], bonded_styles<2>(), comm_);
  angle.keep(state["angle"], bonded_styles<3>(), comm_);
  long_range.keep(state);
  state("special lj", special_weights.lj);
  state("special coulomb", special_weights.coulomb);
  state("dielectric", dielectric);
  keep_precision(state);
}

// Doubles leave no section, so the fingerprints of files from before there was a choice still fit.
void ForceField::keep_precision(State& state) {
  std::optional<Precision> saved;
  if (precision() != Precision::full) saved = precision();
  state("precision", saved);
  state.require(!saved || saved == Precision::mixed, "precision");
  if (state.loads()) restored_precision_ = saved.value_or(Precision::full);
}

void ForceField::keep(State& state) {
  if (!state.loads()) settle();
  keep_definition(state);
  if (state.is_checkpoint()) state("chosen precision", chosen_precision);
  state("last run", settled_);
  if (!state.loads() || state.has("rounding")) state("rounding", rounding_);
  if (!state.loads() || state.has("long bonds")) state("long bonds", long_bonds_);
  if (state.loads()) provide_friction(state.has("friction"));
  if (friction_) state("friction", *friction_);
  state.require(!settled_ || std::ssize(settled_->atoms_by_type) == system_.atom_types() + 1, "last run");
}

void ForceField::Rounding::keep(State& state) {
  state("schedule", schedule);
  state("forces", forces);
  state("torques", torques);
  state("tallies", tallies);
}

void ForceField::Settled::keep(State& state) {
  state("fingerprint", fingerprint);
  state("atoms by type", atoms_by_type);
  state("ewald", ewald);
}

std::uint64_t ForceField::fingerprint() {
  Sections sections;
  State state(sections, State::Direction::save, State::Purpose::restart);
  keep_definition(state);
  state("masses", system_.type_masses);
  state("atom edits", system_.atom_edits);
  state("exclusions", neighborhood_.settings.exclusions);
  std::array has_field{system_.charge() != nullptr, system_.molecule() != nullptr,
                       system_.own_mass() != nullptr};
  state("fields", has_field);

  std::string all;
  for (const auto& [name, section] : sections) all += name + section.bytes;
  return fingerprint_of(all);
}

void ForceField::settle() {
  if (std::exchange(is_adapted_, false)) settled_->fingerprint = fingerprint();
}

}  // namespace mote
