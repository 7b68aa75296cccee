#include "run/force_preview.h"

namespace mote {

void ForcePreview::before_reading_forces() {
  before_reading_energies();
  before_reading_fix_totals();
  if (stage_ == Stage::looked && !why_forces_are_old_.empty()) warn_once(why_forces_are_old_);
}

void ForcePreview::before_reading_fix_totals() {
  if (stage_ != Stage::open) return;
  stage_ = Stage::looking;
  System& system = quantities_.system();
  const auto interruption = quantities_.variables().interruption();
  ++system.revision;
  try {
    if (system.has_box() && is_needed()) compute();
  } catch (const Error& error) {
    restore_forces();
    restore_fixes();
    why_forces_are_old_ = error.what();
    warn_once(why_forces_are_old_);
  }
  ++system.revision;
  stage_ = Stage::looked;
}

void ForcePreview::before_reading_energies() {
  if (stage_ != Stage::open && stage_ != Stage::looked) return;
  for (const auto& fix : quantities_.thermo.modify.fixes()) {
    if (!fix->traits().changes_force_field) continue;
    const ScopedValue looking(stage_, Stage::looking);
    const auto interruption = quantities_.variables().interruption();
    const Quantities::Peek peek(quantities_);
    ++quantities_.system().revision;
    if (fix->has_pending_change() && is_needed()) warn_once(fix->identity().label() + " acts only in a run");
    ++quantities_.system().revision;
  }
}

void ForcePreview::warn_once(const std::string& reason) {
  if (!warnings_.insert(reason).second) return;
  log_.warn(
      "the forces or energies that this line reads are not up to date, and cannot be computed here: {}; put "
      "'run 0' before it",
      reason);
}

bool ForcePreview::is_needed() {
  const ThermoSources& sources = quantities_.thermo;
  if (!sources.forces.is_as_last_run_left_it()) return true;
  const auto is_force_fix = [](const auto& fix) { return fix->traits().acts_on_forces(); };
  // The forces in a restart file can be looked at without defining its fixes again.
  if (kept_.are_from_file() && std::ranges::none_of(sources.modify.fixes(), is_force_fix)) return false;
  return !kept_.are_current();
}

void ForcePreview::compute() {
  System& system = quantities_.system();
  std::vector<Fix*> fixes;
  for (const auto& fix : quantities_.thermo.modify.fixes()) {
    if (!fix->traits().adds_forces()) continue;
    if (fix->traits().is_previewed()) {
      fixes.push_back(fix.get());
    } else {
      why_forces_are_old_ = fix->identity().label() + " acts only in a run";
    }
  }
  for (Field<Vec3>* field : {&system.particles.f, system.torque()}) {
    if (!field) continue;
    auto values = std::make_unique<ScopedField<Vec3>>(system.particles, field->name() + " before a preview");
    copy_rows((*values)->raw(), field->raw(), sizeof(Vec3), system.particles.count());
    backups_.push_back({field, std::move(values)});
  }

  quantities_.thermo.forces.preview_forces();
  if (!fixes.empty()) system.assign_masses();
  const Quantities::Peek peek(quantities_);
  for (Fix* fix : fixes) {
    fix_states_.push_back(Saved::from(*fix, State::Purpose::checkpoint));
    fix->begin_run();
  }
  for (const Hook hook : force_hooks) {
    for (Fix* fix : fixes) {
      ++system.revision;
      if (fix->traits().has(hook)) fix->call(hook);
    }
  }
  faults_.stop_if_any(quantities_.comm());
  if (!why_forces_are_old_.empty()) restore_forces();
}

void ForcePreview::restore_forces() {
  for (const Backup& backup : std::exchange(backups_, {})) {
    copy_rows(backup.field->raw(), (*backup.values)->raw(), sizeof(Vec3),
              quantities_.system().particles.count());
  }
}

void ForcePreview::restore_fixes() {
  faults_.forget();
  const Modify& modify = quantities_.thermo.modify;
  for (Saved& saved : std::exchange(fix_states_, {})) {
    if (modify.has_fix(saved.identity.id))
      saved.load_into(modify.fix(saved.identity.id), State::Purpose::checkpoint);
  }
}

void ForcePreview::withdraw() {
  if (std::exchange(stage_, Stage::closed) != Stage::looked) return;
  restore_forces();
  restore_fixes();
  why_forces_are_old_.clear();
  ++quantities_.system().revision;
}

}  // namespace mote
