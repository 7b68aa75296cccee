// Measurements of each chunk as one body: com/chunk, gyration/chunk, msd/chunk and rouse.
#include <numbers>
#include <numeric>

#include "comm/ordinals.h"
#include "modify/chunks.h"
#include "method/dynamic_group.h"
#include "collective/group_sums.h"
#include "method/remembered_vectors.h"

namespace mote {
namespace {

class ChunkCompute : public Compute {
 public:
  ChunkCompute(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        modify_(context.modify),
        chunks_id_(arguments["chunk-ID"].word()) {
    ChunkCompute::begin_run();
  }

  void begin_run() override { static_cast<void>(chunks()); }

 protected:
  struct Bead {
    Vec3 x;  ///< unwrapped
    double mass;
    AtomId id;
    int chunk;
    int row;
  };

  [[nodiscard]] System& system() const { return system_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] Chunks& chunks() const { return Chunks::named(chunks_id_, modify_); }

  [[nodiscard]] bool has_dynamic_group() const {
    return modify_.has_fix(DynamicGroup::fix_id(identity().group.name)) ||
           modify_.has_fix(DynamicGroup::fix_id(chunks().identity().group.name));
  }

  [[nodiscard]] std::vector<Bead> own_beads() const {
    const std::vector<ChunkMember> members = chunks().members(group());
    system_.assign_masses();
    const Particles& atoms = system_.particles;
    const auto x = atoms.x.read();
    const auto image = atoms.image.read();
    const auto mass = atoms.mass.read();
    const auto id = atoms.id.read();
    std::vector<Bead> beads;
    for (const auto& [i, chunk] : members) {
      beads.push_back({system_.box.unwrapped(x[i], image[i]), mass[i], id[i], chunk, i});
    }
    return beads;
  }

  /// For each chunk, the mean of `columns` numbers that terms(bead, add) passes to add(), weighted by mass.
  template <class Terms>
  [[nodiscard]] Table mass_weighted_means(const std::vector<Bead>& beads, int columns,
                                          const Terms& terms) const {
    ChunkSums sums(chunks().layout().count, columns + 1);
    for (const Bead& bead : beads) {
      int column = 0;
      for (const double term : terms(bead)) sums.at(bead.chunk, column++).add(bead.mass * term);
      sums.at(bead.chunk, columns).add(bead.mass);
    }
    const Table totals = sums.totals(comm_);
    Table means{columns, {}};
    for (int chunk = 0; chunk < totals.rows(); ++chunk) {
      const double mass = totals.at(chunk, columns);
      for (int column = 0; column < columns; ++column) {
        means.values.push_back(mass > 0 ? totals.at(chunk, column) / mass : 0);
      }
    }
    return means;
  }

  [[nodiscard]] Table centres_of(const std::vector<Bead>& beads) const {
    return mass_weighted_means(beads, 3,
                               [](const Bead& bead) { return std::array{bead.x.x, bead.x.y, bead.x.z}; });
  }

 private:
  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  std::string chunks_id_;
};

class ComChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax("The centre of mass of each chunk, from unwrapped positions: a row a chunk.",
                  {arg::id("chunk-ID")});
  }

  ComChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context) {
    set_offer({.array_columns = 3});
  }

  Table evaluate_array() override { return centres_of(own_beads()); }
};

class GyrationChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax("The radius of gyration of each chunk, as a vector.", {arg::id("chunk-ID")},
                  {{"tensor", {}, "an array instead: the tensor of its square, as xx, yy, zz, xy, xz, yz"}});
  }

  GyrationChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context) {
    set_offer(arguments.given("tensor") ? Offer{.array_columns = 6} : Offer{.vector_size = 0});
  }

  Table evaluate_array() override {
    const std::vector<Bead> beads = own_beads();
    const Table centres = centres_of(beads);
    return mass_weighted_means(beads, 6, [&](const Bead& bead) {
      const Vec3 d = bead.x - centres.vector_at(bead.chunk, 0);
      return std::array{d.x * d.x, d.y * d.y, d.z * d.z, d.x * d.y, d.x * d.z, d.y * d.z};
    });
  }

  std::vector<double> evaluate_vector() override {
    const Table tensors = evaluate_array();
    std::vector<double> radii;
    for (int chunk = 0; chunk < tensors.rows(); ++chunk) {
      radii.push_back(sqrt(tensors.at(chunk, 0) + tensors.at(chunk, 1) + tensors.at(chunk, 2)));
    }
    return radii;
  }
};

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

class RouseModes final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The Rouse modes of each chunk, whose beads follow in the order of their IDs: a row a chain, with x, "
        "y and z of mode 1, then of mode 2, and so on.",
        {arg::integer("P").above(0).at_most(100'000).means("the highest mode"), arg::id("chunk-ID")});
  }

  RouseModes(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context), modes_(arguments["P"].small_integer()) {
    set_offer({.array_columns = 3 * modes_});
  }

  // X_p = sum over n of r_n cos(p pi (n - 1/2) / N) / N
  Table evaluate_array() override {
    const std::vector<Bead> beads = own_beads();
    const int chains = chunks().layout().count;
    ChunkSums counts(chains, 1);
    for (const Bead& bead : beads) counts.at(bead.chunk, 0).add(1);
    const std::vector<double> lengths = counts.totals(comm()).values;
    std::vector<double> beads_before(chains);
    std::exclusive_scan(lengths.begin(), lengths.end(), beads_before.begin(), 0.0);

    const std::vector<std::int64_t> places = places_in_order(beads);
    const Table centres = centres_of(beads);
    ChunkSums sums(chains, 3 * modes_);
    for (std::size_t k = 0; k < beads.size(); ++k) {
      const int chain = beads[k].chunk;
      const double phase =
          std::numbers::pi * (static_cast<double>(places[k]) - beads_before[chain] - 0.5) / lengths[chain];
      // The cosines sum to zero, so measuring from the centre only spares digits.
      const Vec3 share = (beads[k].x - centres.vector_at(chain, 0)) / lengths[chain];
      for (int p = 1; p <= modes_; ++p) sums.add(chain, 3 * (p - 1), cos(p * phase) * share);
    }
    return sums.totals(comm());
  }

 private:
  /// From 1, by chain and then by ID.
  [[nodiscard]] std::vector<std::int64_t> places_in_order(const std::vector<Bead>& beads) const {
    std::vector<std::int64_t> keys;
    for (const Bead& bead : beads) keys.push_back(bead.id);
    keys = ordinals(comm(), keys);
    const std::int64_t total = comm().sum(std::ssize(beads));
    for (std::size_t k = 0; k < beads.size(); ++k) keys[k] += beads[k].chunk * total;
    return ordinals(comm(), keys);
  }

  int modes_;
};

const bool chunk_bodies_registered =
    register_compute<ComChunk>("com/chunk") && register_compute<GyrationChunk>("gyration/chunk") &&
    register_compute<MsdChunk>("msd/chunk") && register_compute<RouseModes>("rouse");

}  // namespace
}  // namespace mote
