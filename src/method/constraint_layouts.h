#pragma once

#include <map>

#include "KOKKOS/buffer.h"

namespace mote {

/// A constraint within a cluster, whose atoms are numbered in the order of their IDs.
struct Rod {
  int first = 0;
  int second = 0;
  int vertex = -1;  ///< the middle atom, if it holds an angle
  int kind = 0;

  auto operator<=>(const Rod&) const = default;
};

/// An element above the diagonal of a cluster's matrix or of its factors, and its mirror image.
struct RodCoupling {
  int column = 0;
  int shared_atom = -1;  ///< none if only the elimination fills it in
  int sign = 0;          ///< +1 if that atom is the same end of both rods
};

/// A row of that matrix. Its couplings are sorted, and counted from the first of the cluster.
struct RodRow {
  Rod rod;
  int begin = 0;
  int end = 0;
};

/// The sparse matrices of clusters. Two rods are coupled if they share an atom. The rows are ordered by
/// minimum degree, so the factors of a chain or a tree have no more elements than the matrix, and those of a
/// ring twice as many. Clusters that are built alike share one layout.
class ConstraintLayouts {
 public:
  /// Where one lies in rows() and couplings().
  struct Layout {
    int first_row = 0;
    int rows = 0;
    int first_coupling = 0;
    int couplings = 0;
  };

  /// The rods must join atoms 0 to atoms - 1.
  Layout of(const std::vector<Rod>& rods, int atoms);
  void clear();

  /// Brings the new ones into the execution space.
  void upload();
  [[nodiscard]] const Buffer<RodRow>& rows() const { return row_buffer_; }
  [[nodiscard]] const Buffer<RodCoupling>& couplings() const { return coupling_buffer_; }

 private:
  Layout add(const std::vector<Rod>& rods, int atoms);

  std::map<std::vector<Rod>, Layout> known_;
  std::vector<RodRow> rows_;
  std::vector<RodCoupling> couplings_;
  bool has_new_ = false;
  Buffer<RodRow> row_buffer_;
  Buffer<RodCoupling> coupling_buffer_;
};

}  // namespace mote
