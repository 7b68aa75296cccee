#pragma once

#include "KOKKOS/term_sink.h"
#include "comm/halo.h"

namespace mote {

/// Adds up the terms of the force on each atom, or of the torque, so that their order does not matter.
///
/// The quantum follows from a survey of the largest term on each atom. It lies 38 bits below their median. It
/// is finer if that would leave fewer than 28 bits to a sixteenth of the atoms, or to all atoms of one type.
class TermSums {
 public:
  /// How the atoms' sums are spread over a rank.
  struct Layout {
    std::size_t rows = 0;
    int owned = 0;
    int threads = 1;
    Halo* halo = nullptr;  ///< if ghosts get terms too
  };

  /// For a pass that adds to `sums`. finish() has to follow.
  [[nodiscard]] TermSink sink(const Rows<Vec3>& sums, const Layout& layout);
  void finish(const Rows<Vec3>& sums, const Layout& layout);

  /// For a pass that is only made for its tallies.
  [[nodiscard]] TermSink discarding_sink(const Layout& layout);

  /// For a survey, which may scribble on `sums`. adopt_survey() has to follow.
  [[nodiscard]] TermSink surveying_sink(const Rows<Vec3>& sums, const Layout& layout);

  /// Returns by how many bits the quantum or the outliers have moved.
  int adopt_survey(const Layout& layout, const Rows<const int>& types, int type_count,
                   const Communicator& comm);

  /// Near a minimum, the sums are far smaller than their terms, and need more bits.
  bool is_fine = false;

  [[nodiscard]] double typical_term() const { return std::ldexp(1.0, typical_exponent_); }

  /// Whether the largest terms dwarf the typical one, as at an overlap.
  [[nodiscard]] bool has_outliers() const { return outlier_bits_ > 0; }

  void keep(State& state);

 private:
  [[nodiscard]] Rows<Vec3> thread_copies(const Layout& layout) {
    return thread_sums_.zeroed((layout.threads - 1) * layout.rows);
  }

  int typical_exponent_ = 0;
  int quantum_exponent_ = Quantum::least_exponent;
  int outlier_bits_ = 0;
  int count_bits_ = 0;  // an atom can add up 2^count_bits_ terms of the largest size

  Buffer<Vec3> thread_sums_;
  Buffer<Vec3> discarded_;
  Buffer<TermCensus> census_;
  Buffer<int> counts_;
  LargeTerms large_;
};

}  // namespace mote
