#include "method/external_force.h"
#include "modify/chunks.h"

namespace mote {
namespace {

class SpringChunk final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Ties the centre of mass of each chunk to where it is at the start of the first run, with the energy "
        "K r^2 / 2.",
        {arg::real("K"), arg::id("chunk-ID").means("a compute chunk/atom"),
         arg::id("com-ID").means("a compute com/chunk of those chunks")});
  }

  SpringChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true}),
        modify_(context.modify),
        stiffness_(arguments["K"].real()),
        chunks_id_(arguments["chunk-ID"].word()),
        centres_id_(arguments["com-ID"].word()) {
    begin_run();
  }

  void begin_run() override {
    static_cast<void>(Chunks::named(chunks_id_, modify_));
    const Compute& centres = modify_.compute(centres_id_);
    if (centres.identity().style != "com/chunk" || centres.definition.arguments[0] != chunks_id_) {
      fail("compute {} is not the centres of those chunks; name one of style 'com/chunk {}'", centres_id_,
           chunks_id_);
    }
  }

  void keep(State& state) override {
    state.same("chunks", chunks_id_);
    state("anchors", anchors_);
    state("energy", energy_);
    state.require(!anchors_ || anchors_->columns == 3, "anchors");
    if (state.loads() && !anchors_) hold_.reset();
  }

  double scalar() override { return energy_; }

  void post_force() override {
    Chunks& chunks = Chunks::named(chunks_id_, modify_);
    Compute& measurement = modify_.compute(centres_id_);
    const Table centres = measurement.array();
    if (!hold_) hold_ = chunks.hold();
    if (!anchors_) anchors_ = centres;
    if (anchors_->rows() != centres.rows()) {
      fail("fix {} has springs for {} chunks, but there are now {}; define it again, with another ID", id(),
           anchors_->rows(), centres.rows());
    }

    const Table masses = masses_of(chunks, measurement.group());
    std::vector<Vec3> per_mass(centres.rows() + 1);  // the first is for the atoms of no chunk
    energy_ = 0;
    for (int chunk = 0; chunk < centres.rows(); ++chunk) {
      if (masses.at(chunk, 0) == 0) continue;
      const Vec3 offset = centres.vector_at(chunk, 0) - anchors_->vector_at(chunk, 0);
      per_mass[chunk + 1] = (-stiffness_ / masses.at(chunk, 0)) * offset;
      energy_ += 0.5 * stiffness_ * squared(offset);
    }

    const Rows<const Vec3> pull = per_mass_.assign(per_mass);
    const Rows<const double> chunk = chunks.per_atom(0);
    const Rows<const double> mass = system().particles.mass.view();
    const Rows<Vec3> f = system().particles.f.view();
    for_each_in(
        system().particles, measurement.group(), "spring/chunk",
        KOKKOS_LAMBDA(int i) { f[i] += mass[i] * pull[static_cast<int>(chunk[i])]; });
  }

 private:
  [[nodiscard]] Table masses_of(Chunks& chunks, GroupMask members) const {
    ChunkSums sums(chunks.layout().count, 1);
    const std::vector<ChunkMember> own = chunks.members(members);
    const auto mass = system().particles.mass.read();
    for (const auto& [row, chunk] : own) sums.at(chunk, 0).add(mass[row]);
    return sums.totals(comm());
  }

  const Modify& modify_;
  double stiffness_;
  std::string chunks_id_;
  std::string centres_id_;
  Chunks::Hold hold_;
  std::optional<Table> anchors_;
  double energy_ = 0;
  Buffer<Vec3> per_mass_;
};

const bool spring_chunk_registered = register_fix<SpringChunk>("spring/chunk");

}  // namespace
}  // namespace mote
