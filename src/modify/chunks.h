#pragma once

#include <memory>

#include "core/exact_sum.h"
#include "modify/modify.h"

namespace mote {

/// What the chunks are, as opposed to which atoms are in them.
struct ChunkLayout {
  int count = 0;
  Table labels;  ///< a row a chunk: its number before compression, if there was one; then a bin's coordinates
  bool is_compressed = false;
  std::vector<double> volumes;  ///< the last goes for the rest

  [[nodiscard]] double volume(int chunk) const {
    return volumes[std::min<std::size_t>(chunk, volumes.size() - 1)];
  }

  void keep(State& state) {
    state("count", count);
    state("labels", labels);
    state("compressed", is_compressed);
    state("volumes", volumes);
    state.require(count >= 0 && labels.columns >= 0 &&
                      std::ssize(labels.values) == std::int64_t{count} * labels.columns,
                  "count");
  }
};

struct ChunkMember {
  int row;
  int chunk;  ///< from 0
};

/// A compute that sorts atoms into chunks: bins, molecules, types. Its per-atom value is the chunk, from 1,
/// or 0.
class Chunks : public Compute {
 public:
  using Compute::Compute;

  static Chunks& named(const std::string& id, const Modify& modify) {
    auto* const found = dynamic_cast<Chunks*>(&modify.compute(id));
    if (!found) fail("compute {} defines no chunks; name one of style chunk/atom", id);
    return *found;
  }

  /// "OrigID", "Coord1" and so on: the columns of ChunkLayout::labels.
  [[nodiscard]] virtual std::vector<std::string> label_names() const = 0;

  virtual const ChunkLayout& layout() = 0;

  /// The owned atoms of a group that are in a chunk.
  virtual std::vector<ChunkMember> members(GroupMask group) = 0;

  /// While any such thing exists, the layout stays as it was last found.
  using Hold = std::shared_ptr<void>;
  virtual Hold hold() = 0;
};

/// Exact sums, a row for each chunk or bin. They are made on the host, and every rank gets all rows.
class ChunkSums {
 public:
  ChunkSums(int chunks, int columns) : columns_(columns), sums_(static_cast<std::size_t>(chunks) * columns) {}

  ExactSum& at(int chunk, int column) { return sums_[static_cast<std::size_t>(chunk) * columns_ + column]; }

  void add(int chunk, int first_column, const Vec3& terms) {
    for (int axis = 0; axis < 3; ++axis) at(chunk, first_column + axis).add(terms[axis]);
  }

  Table totals(const Communicator& comm) {
    comm.merge_each<ExactSum>(sums_);
    Table table{columns_, {}};
    table.values.reserve(sums_.size());
    for (const ExactSum& sum : sums_) table.values.push_back(sum.value());
    return table;
  }

 private:
  int columns_;
  std::vector<ExactSum> sums_;
};

}  // namespace mote
