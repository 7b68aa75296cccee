#include "method/lb_report.h"

namespace mote {
namespace {

constexpr std::string_view compressible_advice =
    "so the fluid is compressible; lower the speeds, nevery or the timestep, or raise dx";

}  // namespace

void FluidNumbers::report(Log& log, const std::string& fix_id) const {
  const double relaxation_time = 0.5 + 3 * viscosity / units.viscosity();
  const double sound_speed = units.speed() / std::numbers::sqrt3;
  const double kt = units.deck.boltzmann * temperature / units.deck.energy_per_mv2;
  const double mach = std::max(top_speed, atoms ? sqrt(kt / atoms->mass) : 0) / sound_speed;
  const double boltzmann = sqrt(kt / units.mass()) / sound_speed;
  log.line(
      "Lattice Boltzmann fluid of fix {} ...\n  {} by {} by {} nodes, spacing = {:.8g}, step = {:.8g}, node "
      "mass = {:.6g}",
      fix_id, cells.x, cells.y, cells.z, units.length, units.time, units.mass());
  log.line(
      "  relaxation time = {:.6g} steps, sound speed = {:.6g}\n  Mach number = {:.3g}, Boltzmann number = "
      "{:.3g}",
      relaxation_time, sound_speed, mach, boltzmann);

  const auto warn_if = [&](bool holds, std::string_view name, double value, std::string_view advice) {
    if (holds) log.warn("fix {}: the {} is {:.4g}, {}", fix_id, name, value, advice);
  };
  warn_if(relaxation_time < 0.51, "relaxation time", relaxation_time,
          "so close to 1/2 that the fluid may go unstable; raise the viscosity, nevery or the timestep, or "
          "lower dx");
  warn_if(
      relaxation_time > 3, "relaxation time", relaxation_time,
      "so momentum flies over several nodes instead of diffusing; lower nevery or the timestep, or raise dx");
  warn_if(mach > d3q19::highest_mach, "Mach number", mach, compressible_advice);
  warn_if(
      boltzmann > 0.15, "Boltzmann number", boltzmann,
      "so the noise makes populations negative; lower nevery or the timestep, or raise dx or the density");
  if (!atoms) return;

  const double friction = atoms->effective_friction;
  log.line("  bare friction = {:.6g}, effective friction = {:.4g}, hydrodynamic radius = {:.4g}",
           atoms->bare_friction, friction, friction / (6 * std::numbers::pi * viscosity));
  warn_if(
      atoms->stiffness > 3, "stiffness of the friction", atoms->stiffness,
      "so each timestep overshoots the flow's velocity; give a lower gamma, lower the timestep, or raise dx");
  warn_if(atoms->crowding > 1, "crowding of the nodes", atoms->crowding,
          "so atoms that share a node may make it unstable; give a lower gamma, or lower the timestep");
  if (temperature == 0) return;
  const double schmidt = viscosity / units.density * friction / kt;
  log.line("  Schmidt number = {:.4g}", schmidt);
  warn_if(
      schmidt < 10, "Schmidt number", schmidt,
      "so atoms diffuse nearly as fast as momentum does; raise the viscosity or gamma, or lower the density");
}

void FluidNumbers::warn_of_fast_flow(Log& log, const std::string& fix_id) {
  log.warn("fix {}: the Mach number has passed {} in this run, {}", fix_id, d3q19::highest_mach,
           compressible_advice);
}

}  // namespace mote
