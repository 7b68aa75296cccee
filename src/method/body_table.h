#pragma once

#include "comm/parcels.h"
#include "method/rigid_body.h"
#include "system/system.h"

namespace mote {

/// The rows of some owned atoms of one body.
struct BodyAtoms {
  const int* first;
  const int* last;

  [[nodiscard]] MOTE_INLINE const int* begin() const { return first; }
  [[nodiscard]] MOTE_INLINE const int* end() const { return last; }

  /// The rows of a body lie apart, so a host asks for those of the next ones early.
  static constexpr int lookahead = 16;
  template <class... Columns>
  MOTE_INLINE static void prefetch_after([[maybe_unused]] const int& row,
                                         [[maybe_unused]] const Columns*... columns) {
#if defined(MOTE_ON_HOST)
    (__builtin_prefetch(columns + (&row)[lookahead]), ...);
#endif
  }
};

/// The bodies that have atoms on this rank. All ranks that share a body move it alike, so a step sends only
/// sums, and only for shared bodies: each goes to the body's leader, and the total comes back.
class BodyTable final : public SpreadTable {
 public:
  static constexpr int atoms_per_piece = 32;

  /// A thread's share of a body. The first piece of each body has that body's index.
  struct Piece {
    int body;
    int first;
    int end;
  };

  /// Memory for sums of one type.
  template <class Total>
  struct Sums {
    Buffer<Total> parts;
    Buffer<Total> of_followers;
    Buffer<Total> of_leaders;
  };

  /// `name` is that of the table in restart files.
  BodyTable(System& system, const Communicator& comm, const Field<AtomId>& keys, std::string name)
      : system_(system), comm_(comm), atom_keys_(keys), name_(std::move(name)) {
    system_.tables.in_use[name_] = this;
  }
  ~BodyTable() override { system_.tables.in_use.erase(name_); }
  BodyTable(const BodyTable&) = delete;
  BodyTable& operator=(const BodyTable&) = delete;

  /// All ranks call this before they use the table. A key without a body gets one that is not formed yet.
  void follow_atoms();

  /// After the atoms' keys have changed.
  void note_new_keys() { followed_.reset(); }

  /// Counts the times that the host has changed or moved the bodies.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  [[nodiscard]] int size() const { return static_cast<int>(keys_.size()); }
  [[nodiscard]] Rows<RigidBody> view() const { return bodies_.view(); }
  [[nodiscard]] Rows<const AtomId> keys() const { return device_keys_.view(); }

  [[nodiscard]] Rows<const Piece> pieces() const { return pieces_.view(); }
  [[nodiscard]] Rows<const int> members() const { return members_.view(); }

  /// For each owned atom; -1 if it is in none.
  [[nodiscard]] Rows<const int> bodies_of_atoms() const { return device_body_of_row_.view(); }

  // For the host.
  [[nodiscard]] std::vector<RigidBody> copy() const { return bodies_.copy_to_vector(); }
  void replace(const std::vector<RigidBody>& bodies) {
    bodies_.assign(bodies);
    ++version_;
  }
  [[nodiscard]] const std::vector<int>& body_of_rows() const { return body_of_row_; }

  /// Calls visit(body, atoms) for each piece.
  template <class Visit>
  void for_each_piece(const char* name, const Visit& visit) const {
    const Rows<const RigidBody> bodies = view();
    const Rows<const Piece> pieces = pieces_.view();
    const int* const members = members_.data();
    for_each(
        name, static_cast<int>(pieces.size()), KOKKOS_LAMBDA(int k) {
          visit(bodies[pieces[k].body], BodyAtoms{members + pieces[k].first, members + pieces[k].end});
        });
  }

  /// Each body's Total of term(body, atoms) over its pieces on all ranks.
  template <class Total, class Term>
  Rows<const Total> sum(const char* name, Sums<Total>& sums, const Term& term) const {
    const Rows<const RigidBody> bodies = view();
    const Rows<const Piece> pieces = pieces_.view();
    const int* const members = members_.data();
    const Rows<Total> parts = sums.parts.prepare(pieces.size());
    for_each(
        name, static_cast<int>(pieces.size()), KOKKOS_LAMBDA(int k) {
          parts[k] =
              term(bodies[pieces[k].body], BodyAtoms{members + pieces[k].first, members + pieces[k].end});
        });
    further_pieces_.merge<Total>(parts, parts);
    merge_over_ranks(sums);
    return parts;
  }

  /// The same on the host, from add(row, body index, total) for each owned atom of a body.
  template <class Total, class Add>
  [[nodiscard]] std::vector<Total> sum_on_host(const Add& add) const {
    std::vector<Total> totals(size());
    for (int i = 0; i < std::ssize(body_of_row_); ++i) {
      if (const int body = body_of_row_[i]; body >= 0) add(i, body, totals[body]);
    }
    return merged(totals);
  }

  /// From each rank's part for each of its bodies.
  template <class Total>
  [[nodiscard]] std::vector<Total> merged(const std::vector<Total>& parts) const {
    Sums<Total> sums;
    sums.parts.assign(parts);
    merge_over_ranks(sums);
    return sums.parts.copy_to_vector();
  }

  template <class Total>
  void merge_over_ranks(Sums<Total>& sums) const {
    if (leaders_.empty() && followers_.empty()) return;
    const Rows<Total> totals = sums.parts.view();
    const Rows<const int> followed = led_elsewhere_.view();
    const Rows<const int> led = shared_and_led_.view();
    const Rows<Total> up = sums.of_leaders.prepare(followed.size());
    const Rows<Total> down = sums.of_followers.prepare(led.size());
    const auto followed_count = static_cast<int>(followed.size());
    for_each("bodies: pack parts", followed_count, KOKKOS_LAMBDA(int k) { up[k] = totals[followed[k]]; });
    ship_parcels(comm_, sums.of_leaders, leaders_, sums.of_followers, followers_);
    arrivals_.merge<Total>(down, totals);
    for_each(
        "bodies: pack totals", static_cast<int>(led.size()),
        KOKKOS_LAMBDA(int k) { down[k] = totals[led[k]]; });
    ship_parcels(comm_, sums.of_followers, followers_, sums.of_leaders, leaders_);
    for_each("bodies: unpack totals", followed_count, KOKKOS_LAMBDA(int k) { totals[followed[k]] = up[k]; });
  }

  /// Takes the table from a restart file, or makes it ready to be written to one.
  void keep(const State& state);

  [[nodiscard]] std::int64_t rows() const override { return rows_in_file_; }
  [[nodiscard]] int columns() const override;
  void for_each_run(const RunVisitor& visit) const override;

  /// Which parts go into which totals.
  class Merges {
   public:
    /// From pairs of a total's and a part's index.
    void assign(std::vector<std::pair<int, int>> pairs);

    template <class Total>
    void merge(const Rows<const Total>& parts, const Rows<Total>& totals) const {
      const Rows<const Piece> runs = runs_.view();
      const Rows<const int> part = parts_.view();
      for_each(
          "bodies: merge", static_cast<int>(runs.size()), KOKKOS_LAMBDA(int k) {
            for (int j = runs[k].first; j < runs[k].end; ++j) totals[runs[k].body].merge(parts[part[j]]);
          });
    }

   private:
    Buffer<Piece> runs_;
    Buffer<int> parts_;
  };

 private:
  struct Letter;

  /// Lists the atoms of each body, and returns how many each has here.
  std::vector<int> list_members(std::vector<AtomId>& keys);
  [[nodiscard]] std::vector<Letter> answer(std::vector<Letter> letters) const;
  void note_sharers(std::vector<Letter>& answers, const std::vector<AtomId>& keys);

  System& system_;
  const Communicator& comm_;
  const Field<AtomId>& atom_keys_;
  std::string name_;
  std::optional<std::pair<std::uint64_t, std::uint64_t>> followed_;
  std::uint64_t version_ = 0;

  Buffer<RigidBody> bodies_;
  Buffer<RigidBody> spare_bodies_;
  std::vector<AtomId> keys_;
  Buffer<AtomId> device_keys_;

  std::vector<AtomId> member_keys_;
  std::vector<int> body_of_row_;
  Buffer<int> device_body_of_row_;
  std::vector<int> sorted_rows_;
  Buffer<int> members_;
  Buffer<Piece> pieces_;
  Merges further_pieces_;

  ParcelSizes leaders_;
  ParcelSizes followers_;
  Buffer<int> led_elsewhere_;   // by leader
  Buffer<int> shared_and_led_;  // by follower
  Merges arrivals_;

  std::int64_t rows_in_file_ = 0;
  std::int64_t first_row_in_file_ = 0;
};

}  // namespace mote
