#include "force/long_range.h"

#include <numbers>

#include "force/charge_survey.h"
#include "force/force_field.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

/// The least factor at which charges at the faces of a slab do not feel the longest wave of its images.
double least_slab_factor(const CoulombProblem& problem) {
  const Vec3& edge = problem.lengths;
  const double at_contact = 8 * std::numbers::pi * problem.coulomb_constant * problem.squared_charge /
                            (sqrt(problem.charges) * edge.x * edge.y);
  return 1 + std::log(at_contact / problem.allowed_error) * std::max(edge.x, edge.y) /
                 (2 * std::numbers::pi * edge.z);
}

double unit_force(const Units& units) {
  return units.coulomb * std::pow(units.elementary_charge / units.angstrom, 2);
}

const bool long_range_registered = term_kinds().add(
    "kspace", {.place = 900,
               .timer = Timers::kspace,
               .make = [](const TermContext& context) { return std::make_unique<LongRange>(context); },
               .adds_once = true});

}  // namespace

LongRange& LongRange::of(const ForceField& forces) { return forces.term<LongRange>("kspace"); }

Registry<std::function<std::unique_ptr<KspaceSolver>(const Communicator&)>>& kspace_styles() {
  static Registry<std::function<std::unique_ptr<KspaceSolver>(const Communicator&)>> styles("kspace");
  return styles;
}

void KspaceSettings::keep(State& state) {
  state("style", style);
  state("accuracy", accuracy);
  state("force error", force_error);
  state("splitting", splitting);
  state("order", order);
  state("nodes", nodes);
  state("slab", slab);
  state("is computed", is_computed);
  state.require(accuracy > 0 && order >= 0 && order != 1 && std::min({nodes.x, nodes.y, nodes.z}) >= 0,
                "accuracy");
}

double CoulombProblem::error_scale() const {
  // Even where charges are few, some will meet.
  const double density =
      std::max(crowding * charges / (lengths.x * lengths.y * lengths.z), std::pow(cutoff, -3));
  return coulomb_constant * squared_charge / charges * sqrt(density);
}

void EwaldParameters::keep(State& state) {
  state("splitting", splitting);
  state("order", order);
  state("spacing", spacing);
  state("expected error", expected_error);
  state("crowding", crowding);
  state("error scale", error_scale);
  state.require(splitting > 0 && error_scale > 0 && spacing > 0 && order >= 0 && order != 1, "splitting");
}

void LongRange::set_style(std::optional<KspaceSettings> settings) {
  solver_ = settings ? kspace_styles().find(settings->style)(comm_) : nullptr;
  settings_ = std::move(settings);
  parameters_.reset();
  is_from_restart_file_ = false;
}

void LongRange::keep_definition(State& state) {
  state("kspace", settings_);
  if (!state.loads()) return;
  set_style(settings_);
  is_from_restart_file_ = !state.is_checkpoint();
}

void LongRange::keep_choices(State& state) {
  std::optional<EwaldParameters> kept = parameters_;
  state("ewald", kept);
  if (state.loads()) survey(kept);
}

void LongRange::survey(const std::optional<EwaldParameters>& parameters) {
  const PairForces& pairs = PairForces::of(forces_);
  const double cutoff = pairs.needs().ewald_cutoff;
  parameters_.reset();
  problem_.cutoff = cutoff;
  if (!settings_ || cutoff == 0) return;
  if (const double reach = settings_->splitting * cutoff;
      settings_->splitting > 0 && (reach < 0.01 || reach > 100)) {
    fail("kspace_modify gewald times the Coulomb cutoff is {:.3g}; make it about 3, or leave gewald out",
         reach);
  }
  const double allowed =
      settings_->force_error > 0 ? settings_->force_error : settings_->accuracy * unit_force(system_.units);
  problem_ = {*settings_, cutoff, pairs.coulomb_constant(), allowed, system_.box.lengths()};
  count_charges();
  if (!parameters) return choose_parameters();
  parameters_ = parameters;
  problem_.crowding = parameters->crowding;
}

void LongRange::count_charges() {
  if (!settings_ || problem_.cutoff == 0) return;
  const auto [charges, net, squares] = charge_sums(system_, comm_);
  problem_.net_charge = net;
  // Charges may yet be switched on.
  problem_.charges = squares > 0 ? charges : std::max(static_cast<double>(system_.total_atoms), 1.0);
  problem_.squared_charge =
      squares > 0 ? squares : problem_.charges * std::pow(system_.units.elementary_charge, 2);
}

void LongRange::choose_parameters() {
  problem_.crowding = crowding_of_charges(system_, comm_, problem_.cutoff);
  parameters_ = solver_->choose(problem_);
}

bool LongRange::adapt() {
  if (!parameters_) return false;
  problem_.lengths = system_.box.lengths();
  const double before = parameters_->expected_error;
  const bool is_outgrown = EwaldParameters::safety * problem_.error_scale() > parameters_->error_scale;
  if (is_outgrown) choose_parameters();
  if (!is_outgrown && !follow_gathering()) return false;
  warn_of_growing_error(before);
  return true;
}

// The surveys fall on the same steps in split runs and after restarts, since they follow the noise clock and
// leave out a run's set-up. One that finds enough margin changes nothing, so there is nothing to save.
bool LongRange::follow_gathering() {
  constexpr std::uint64_t steps_per_survey = 50;
  constexpr double tolerated_growth = 1.1;  // less than the margin, since the charges go on gathering
  constexpr double most_nodes = 5e7;        // what one rank takes on
  const Clock& clock = system_.clock;
  if (clock.noise_tick() % steps_per_survey != 0 || clock.step() == clock.run.first ||
      !problem_.settings.is_computed ||
      std::exchange(surveyed_at_, clock.noise_tick()) == clock.noise_tick()) {
    return false;
  }
  CoulombProblem present = problem_;
  present.crowding = crowding_of_charges(system_, comm_, problem_.cutoff);
  const double growth = present.error_scale() / parameters_->error_scale;
  if (growth <= tolerated_growth || present.crowding <= problem_.crowding) return false;

  problem_ = present;
  const EwaldParameters finer = solver_->choose(problem_);
  const Vec3 least = problem_.periods(problem_.lengths) / finer.spacing;
  if (problem_.settings.nodes != Int3{} || (least.x + 1) * (least.y + 1) * (least.z + 1) < most_nodes) {
    parameters_ = finer;
  } else {
    parameters_->expected_error *= growth;
    parameters_->error_scale = problem_.error_scale();
    parameters_->crowding = problem_.crowding;
  }
  return true;
}

// When it passes the accuracy, and again each time that it has doubled.
void LongRange::warn_of_growing_error(double before) const {
  const double error = parameters_.value().expected_error;
  const double allowed = problem_.allowed_error;
  if (error <= allowed || std::ilogb(error / allowed) <= std::ilogb(before / allowed)) return;
  log_.warn(
      "by step {} the charges have become so dense that the error of Coulomb forces is about {:.3g}, not "
      "{:.3g}; refine the mesh, lengthen the Coulomb cutoff, or leave mesh and gewald to kspace_style",
      system_.clock.step(), error, allowed);
}

double LongRange::present_error() const {
  return parameters_.value().expected_error * problem_.error_scale() / parameters_->error_scale;
}

void LongRange::set_up() {
  const Chosen<PairStyle>& pair = PairForces::of(forces_).chosen;
  // LAMMPS's files hold no solver, so its decks do not take one away.
  if (problem_.cutoff == 0 && is_from_restart_file_) set_style(std::nullopt);
  if (!settings_ && problem_.cutoff == 0) return;
  if (!settings_)
    fail("pair_style {} has only the near part of Coulomb's law; add 'kspace_style pppm 1e-4'", pair.name);
  if (problem_.cutoff == 0) {
    fail(
        "kspace_style {} needs the near part of Coulomb's law, which pair_style {} lacks; use "
        "lj/cut/coul/long or coul/long, or 'kspace_style none'",
        settings_->style, pair.name);
  }
  check_box();
  static_cast<void>(nodes());
  const std::vector<std::string> known =
      std::exchange(doubts_, doubts(*pair.style, !forces_.list_settings().exclusions.empty()));
  for (const std::string& doubt : doubts_) {
    if (std::ranges::find(known, doubt) == known.end()) log_.warn("{}", doubt);
  }
}

void LongRange::check_box() const {
  const Box& box = system_.box;
  const std::string& style = problem_.settings.style;
  if (box.dimension == 2) {
    fail(
        "kspace_style {} needs three dimensions; for a layer, use 'boundary p p f' and 'kspace_modify slab "
        "3.0'",
        style);
  }
  if (problem_.settings.slab > 0 && box.face_letters() != "pp pp ff") {
    fail("kspace_modify slab needs 'boundary p p f', not '{}'", box.face_letters());
  }
  if (problem_.settings.slab == 0 && box.face_letters() != "pp pp pp") {
    fail(
        "kspace_style {} needs a periodic box, not '{}'; for a layer, use 'boundary p p f' and "
        "'kspace_modify slab 3.0'",
        style, box.face_letters());
  }
}

std::vector<std::string> LongRange::doubts(const PairStyle& pair, bool has_exclusions) const {
  std::vector<std::string> found;
  const KspaceSettings& settings = problem_.settings;
  if (std::abs(problem_.net_charge) > 1e-5 * sqrt(problem_.squared_charge / problem_.charges)) {
    found.push_back(
        fmt::format("the system is not neutral: its net charge is {:.8g}, which a uniform background makes "
                    "up for; add counterions",
                    problem_.net_charge));
  }
  if (const double error = parameters_.value().expected_error; error > problem_.allowed_error) {
    found.push_back(
        fmt::format("the error of Coulomb forces will be about {:.2g}, not {:.2g}; refine the mesh, or leave "
                    "mesh and gewald to kspace_style",
                    error, problem_.allowed_error));
  }
  if (has_exclusions) {
    found.emplace_back(
        "pairs under neigh_modify exclude lose only the near part of Coulomb's law; for bonded ones, use "
        "special_bonds");
  }
  const std::vector<int> types = charged_types(system_, comm_);
  for (std::size_t k = 0; k < types.size() * types.size(); ++k) {
    const TypePair both = std::minmax(types[k / types.size()], types[k % types.size()]);
    if (pair.ewald_terms(both) == 1) continue;
    found.push_back(
        fmt::format("the charged types {} and {} get the near part of Coulomb's law {} times, so their force "
                    "is wrong; give "
                    "them exactly one coul/long style",
                    both.first, both.second, pair.ewald_terms(both)));
    break;
  }
  if (const double needed = least_slab_factor(problem_); settings.slab > 0 && settings.slab < needed) {
    found.push_back(fmt::format(
        "charges at the faces of this flat box feel its images along z; use 'kspace_modify slab {:.1f}'",
        needed + 0.05));
  }
  return found;
}

Int3 LongRange::nodes() const {
  return solver_->nodes_in(problem_.periods(system_.box.lengths()), problem_.settings, parameters_.value());
}

void LongRange::log_parameters() const {
  if (!parameters_) return;
  const Int3 count = nodes();
  const bool has_mesh = parameters_->order > 0;
  log_.line("{} initialization ...\n  G vector (1/distance) = {:.8g}", has_mesh ? "PPPM" : "Ewald",
            parameters_->splitting);
  if (has_mesh) {
    log_.line("  grid = {} {} {}\n  stencil order = {}", count.x, count.y, count.z, parameters_->order);
  } else {
    log_.line("  kxmax kymax kzmax = {} {} {}", count.x / 2, count.y / 2, count.z / 2);
  }
  log_.line("  estimated absolute RMS force accuracy = {:.8g}\n  estimated relative force accuracy = {:.8g}",
            present_error(), present_error() / unit_force(system_.units));
}

Tally LongRange::add_forces(const ForcePass& pass) {
  return parameters_ && problem_.settings.is_computed
             ? solver_->add_forces(pass, system_.box, problem_, *parameters_)
             : Tally{};
}

}  // namespace mote
