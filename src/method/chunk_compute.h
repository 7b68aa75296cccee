#pragma once

#include "modify/chunks.h"

namespace mote {

/// A measurement of each chunk as one body.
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
    return modify_.is_dynamic(identity().group.name) || modify_.is_dynamic(chunks().identity().group.name);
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

}  // namespace mote
