#include "io/fluid_dump.h"
#include "method/constraint_partners.h"
#include "method/lb_report.h"
#include "method/lb_solvent.h"
#include "modify/flow.h"
#include "modify/modify.h"
#include "quantity/schedule.h"

namespace mote {
namespace {

class LbFluid final : public Fix, public Flow, public VerletVariant {
 public:
  static Syntax syntax() {
    const auto component = [](const char* name) { return arg::real(name).otherwise("0").or_variable(); };
    return Syntax(
        "Fills the box with a lattice Boltzmann fluid, and couples the atoms to it. They also need an "
        "integrator.",
        {arg::positive_int("nevery").means("the fluid steps once in this many timesteps"),
         arg::real("viscosity").above(0).means("a mass per length and time"),
         arg::real("density").above(0).means("a mass per volume")},
        concatenated(
            {{{"dx", {arg::real("D").above(0)}, "the spacing; by default for a relaxation time near 1"},
              {"noise",
               {arg::real("T").at_least(0), arg::integer("seed").above(0)},
               "of the fluid and the friction"},
              {"bulk_viscosity", {arg::real("B").above(0)}, "by default 2/3 of the viscosity"},
              {"bodyforce",
               {component("ax"), component("ay"), component("az")},
               "an acceleration of the fluid"},
              {"velocity", {component("vx"), component("vy"), component("vz")}, "the flow at the start"}},
             FluidFriction::keywords(),
             FluidWalls::keywords(),
             {{"dumpvtk",
               {arg::positive_int("N").or_variable(), arg::word("file")},
               "write the fluid every N timesteps"},
              {"D3Q19", {}, "has no effect: it is the only lattice"},
              {"dm", {arg::real("M").above(0)}, "has no effect"}}}));
  }

  LbFluid(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::begin_motion, Hook::post_force, Hook::end_of_step},
                       .role = FluidFriction::is_switched_off(arguments) ? Role::other : Role::thermostat}),
        context_(context),
        system_(context.system),
        force_arguments_(arguments.text_without(std::vector<std::string>{"dx", "velocity", "dumpvtk"})),
        sets_flow_(arguments.given("velocity")),
        solvent_(identity, arguments, context),
        friction_(identity, arguments, context),
        probe_(2, context.comm),
        dump_schedule_(arguments.given("dumpvtk") ? Schedule(arguments["dumpvtk"]) : Schedule()) {
    if (const Fix* const other = fix_with_flow(context.modify)) {
      fail("the box already has the fluid of fix {0}; put 'unfix {0}' first", other->id());
    }
    if (arguments.given("dumpvtk")) dump_.emplace(arguments["dumpvtk"].word(1), context.comm, context.disk);
    set_offer({.vector_size = 8, .array_columns = 6, .array_rows = solvent_.wall_count()});
  }

  void begin_run() override {
    for (const auto& fix : context_.modify.fixes()) {
      if (!fix->traits().changes_box()) continue;
      fail("fix {} changes the box, which the lattice of fix {} cannot follow; use no barostat with a fluid",
           fix->id(), id());
    }
    friction_.begin_run();
    solvent_.begin_run();
    measured_at_.reset();
    is_coupled_ = traits().thermostats() && system_.total_atoms > 0;
  }

  void first_step() override {
    const LatticeUnits units = solvent_.units();
    if (std::exchange(reported_step_, units.time) != units.time) {
      const auto nodes = static_cast<double>(solvent_.fluid().fluid_nodes());
      FluidNumbers{units,
                   solvent_.grid().cells,
                   solvent_.viscosity(),
                   solvent_.temperature(),
                   solvent_.top_speed(),
                   friction_.typical(units, solvent_.viscosity(), nodes)}
          .report(context_.log, id());
    }
    dump_schedule_.first_step(context_.quantities);
    if (is_due(system_.clock.step())) end_of_step();
  }

  void begin_motion() override {
    note(solvent_.advance());
    if (is_coupled_) friction_.exchange(solvent_, false);
  }

  void note(const SweepNews& news) {
    has_been_fast_ = has_been_fast_ || news.is_fast;
    if (news.first_unstable < 0) return;
    const Int3 node = solvent_.fluid().block().numbered(news.first_unstable);
    const Vec3 place = solvent_.grid().place_of(node);
    context_.faults.note(
        {system_.clock.step(), Fault::Kind::bad_setting, news.first_unstable,
         fmt::format("the fluid of fix {} has gone unstable at node {} {} {}, at ({:.6g} {:.6g} {:.6g}); "
                     "{}lower its speed, nevery or the timestep, or raise the viscosity",
                     id(), node.x, node.y, node.z, place.x, place.y, place.z,
                     is_coupled_ ? "give a lower gamma, or else " : "")});
  }

  void post_force() override {
    const bool sets_up = system_.clock.step() == system_.clock.run.first;
    if (sets_up) solvent_.renew_drives();
    if (!is_coupled_) return;
    if (sets_up) friction_.exchange(solvent_, true);
    friction_.add_forces();
  }

  [[nodiscard]] const Field<Vec3>* passing_forces() const override {
    return traits().thermostats() ? &friction_.forces() : nullptr;
  }

  [[nodiscard]] bool is_due(Step step) const override { return dump_schedule_.is_due(step); }
  void end_of_step() override {
    dump_->write(solvent_.fluid(), solvent_.units(), solvent_.grid().place_of({}), system_.clock);
    dump_schedule_.advance(context_.quantities);
  }

  void end_run() override {
    if (context_.comm.max(std::exchange(has_been_fast_, false)) > 0)
      FluidNumbers::warn_of_fast_flow(context_.log, id());
  }

  const std::vector<double>& vector() override {
    if (measured_at_ == system_.revision) return vector_;
    solvent_.prepare_to_measure();
    const LatticeUnits unit = solvent_.units();
    const LatticeFluid::Totals totals = solvent_.fluid().totals();
    const double freedoms = 3 * static_cast<double>(solvent_.fluid().fluid_nodes());
    vector_ = {unit.temperature() * totals.twice_kinetic_energy / freedoms, unit.mass() * totals.mass};
    const Table loads = solvent_.loads_on_walls();
    Vec3 on_walls;
    for (int wall = 0; wall < loads.rows(); ++wall) on_walls += loads.vector_at(wall, 0);
    for (const Vec3& more : {unit.momentum() * totals.momentum + friction_.momentum_of_atoms(), on_walls}) {
      vector_.insert(vector_.end(), {more.x, more.y, more.z});
    }
    measured_at_ = system_.revision;
    return vector_;
  }

  const Table& array() override {
    solvent_.prepare_to_measure();
    return array_ = solvent_.loads_on_walls();
  }

  void find_velocities(const Rows<const Vec3>& places, const Rows<Vec3>& velocities) override {
    friction_.sample_fluid(solvent_, places, velocities);
  }

  void push(const Rows<const Vec3>& places, const Rows<const Vec3>& momenta) override {
    friction_.push_fluid(solvent_, places, momenta);
  }

  Sample sample_at(const Vec3& place) override {
    solvent_.prepare_to_measure();
    const LatticePoint point{solvent_.grid().coordinates_of(system_.box.wrapped(place)),
                             context_.comm.is_root()};
    copy_to_device(probe_.points(1).data(), &point, sizeof point);
    PointFlow sample;
    copy_to_host(&sample, probe_.interpolate(solvent_.fluid().view(), 0.5).data(), sizeof sample);
    sample = context_.comm.broadcast_value(sample);
    return {solvent_.units().speed() * sample.velocity, solvent_.units().density * sample.density};
  }

  [[nodiscard]] std::string target() const override { return fmt::format("{:g}", solvent_.temperature()); }
  [[nodiscard]] std::string force_arguments() const override { return force_arguments_; }
  [[nodiscard]] GroupMask further_group() const override { return friction_.further_group(); }

  std::any bequeath() override {
    if (!solvent_.bequeath()) return {};
    return Legacy{Saved::from(*this, State::Purpose::restart), solvent_.bequeath()};
  }

  void inherit(const std::any& legacy) override {
    if (sets_flow_) return;
    auto [saved, fluid] = std::any_cast<Legacy>(legacy);
    solvent_.offer(fluid);
    try {
      saved.load_into(*this, State::Purpose::restart);
    } catch (const StateMismatch& mismatch) {
      solvent_.offer(nullptr);
      context_.log.line("The fluid of fix {} starts at rest again, since {}", id(), mismatch.what());
    }
  }

  void keep(State& state) override {
    solvent_.keep(state);
    if (!state.loads() || state.has("coupling")) state("coupling", friction_);
    if (dump_ && (!state.loads() || state.has("dump"))) state("dump", *dump_);
    if (!state.is_checkpoint()) return;
    if (!state.loads() || state.has("dump schedule")) state("dump schedule", dump_schedule_);
    state("reported step", reported_step_);
    if (!state.loads()) has_been_fast_ = context_.comm.max(has_been_fast_) > 0;
    state("has been fast", has_been_fast_);
  }

 private:
  struct Legacy {
    Saved state;
    std::shared_ptr<LatticeFluid> fluid;
  };

  Context context_;
  System& system_;
  std::string force_arguments_;
  bool sets_flow_;
  LatticeSolvent solvent_;
  FluidFriction friction_;
  PointCoupling probe_;
  Schedule dump_schedule_;
  std::optional<FluidDump> dump_;

  bool is_coupled_ = false;
  bool has_been_fast_ = false;  // on this rank, in this run
  double reported_step_ = 0;
  std::optional<std::uint64_t> measured_at_;
  std::vector<double> vector_;
  Table array_;
};

const bool lb_fluid_registered = register_fix<LbFluid>("lb/fluid");

}  // namespace
}  // namespace mote
