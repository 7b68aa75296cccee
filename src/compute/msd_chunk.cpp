#include "collective/group_sums.h"
#include "method/chunk_compute.h"
#include "method/remembered_vectors.h"

namespace mote {
namespace {

class MsdChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The squared displacement of each chunk's centre of mass since the next run began: x, y, z and their "
        "sum.",
        {arg::id("chunk-ID")});
  }

  MsdChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context) {
    set_offer({.array_columns = 4});
  }

  void keep(State& state) override {
    state("origins", origins_);
    state.require(!origins_ || origins_->columns == 3, "origins");
    std::optional<bool> follows_atoms = atom_origins_ ? std::optional(true) : std::nullopt;
    state("follows atoms", follows_atoms);
    if (follows_atoms && !atom_origins_) atom_origins_.emplace(system().particles, identity(), "position");
  }

  void begin_run() override {
    ChunkCompute::begin_run();
    if (!origins_ && !atom_origins_ && has_dynamic_group()) {
      atom_origins_.emplace(system().particles, identity(), "position");
    }
    if (atom_origins_) atom_origins_->complete_with(Unwrapped(system()));
  }

  void first_step() override {
    if (!origins_ && !atom_origins_) origins_ = centres_of(own_beads());
  }

  Table evaluate_array() override {
    const Table moves = atom_origins_ ? moves_of_members() : moves_of_centres();
    Table table{4, {}};
    for (int chunk = 0; chunk < moves.rows(); ++chunk) {
      const Vec3 d = moves.vector_at(chunk, 0);
      table.values.insert(table.values.end(), {d.x * d.x, d.y * d.y, d.z * d.z, squared(d)});
    }
    return table;
  }

 private:
  [[nodiscard]] Table moves_of_centres() const {
    Table centres = centres_of(own_beads());
    const Table& origins = origins_ ? *origins_ : centres;
    if (origins.rows() != centres.rows()) {
      fail("compute {}: the number of chunks has changed; give their compute 'nchunk once'", id());
    }
    for (std::size_t k = 0; k < centres.values.size(); ++k) centres.values[k] -= origins.values[k];
    return centres;
  }

  /// A chunk's centre jumps when an atom joins or leaves, though nothing moves. So this compares the present
  /// members with themselves.
  [[nodiscard]] Table moves_of_members() const {
    std::vector<Bead> beads = own_beads();
    const auto origin = atom_origins_->read();
    for (Bead& bead : beads) bead.x -= origin[bead.row].vector_or(bead.x);
    return centres_of(beads);
  }

  std::optional<Table> origins_;
  std::optional<RememberedVectors> atom_origins_;  // in their place, for a dynamic group
};

const bool msd_chunk_registered = register_compute<MsdChunk>("msd/chunk");

}  // namespace
}  // namespace mote
