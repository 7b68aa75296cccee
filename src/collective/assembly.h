#pragma once

#include "comm/parcels.h"
#include "system/system.h"

namespace mote {

/// Brings sets of atoms together, such as molecules, wherever their members are and without ghosts. A set is
/// hosted by the rank that owns its lowest ID, which has a record for each member, in the order of their IDs.
/// So what a kernel computes from the records of a set is the same on any ranks.
///
/// All ranks call its functions together. In a step, only those that share a set send messages.
class Assembly {
 public:
  /// The name is that of a per-atom field, and must be unique.
  Assembly(System& system, const Communicator& comm, const std::string& name);

  /// Whether the atoms may have been edited or lost since the last label(), which must then be called again.
  [[nodiscard]] bool needs_labels() const { return labelled_at_ != edits_and_atoms(); }

  /// Owned atoms with the same label form a set; 0 is for those in none.
  void label(std::span<const AtomId> labels);

  /// Follows the atoms to their present ranks and rows, if those may have changed, and returns whether they
  /// may. The sets then have other numbers. Call it before any of the functions below.
  bool follow_atoms();

  // Those that this rank hosts.
  [[nodiscard]] int set_count() const { return static_cast<int>(first_members_.size()) - 1; }
  [[nodiscard]] int member_count() const { return member_count_; }

  /// Set s has the members from element s up to element s + 1.
  [[nodiscard]] const Buffer<int>& first_members() const { return first_members_; }

  /// Gives each hosted member the record that make(row) returns on the rank that owns it.
  template <class Record, class Make>
  Rows<Record> gather(Buffer<Record>& records, const Make& make) {
    const Rows<Record> hosted = records.prepare(member_count_);
    const Rows<Record> parcels = room_in<Record>(travellers_, traveller_rows_.size());
    const Rows<const int> rows = resident_rows_.view();
    const Rows<const int> members = resident_members_.view();
    const Rows<const int> others = traveller_rows_.view();
    const int residents = static_cast<int>(rows.size());
    for_each(
        "gather members", residents + static_cast<int>(others.size()), KOKKOS_LAMBDA(int k) {
          const bool is_here = k < residents;
          (is_here ? hosted[members[k]] : parcels[k - residents]) =
              make(is_here ? rows[k] : others[k - residents]);
        });
    receive_guests(reinterpret_cast<char*>(records.data()), sizeof(Record));
    return hosted;
  }

  /// The same for the rows of a field: member m gets the elements from m * field.width() on.
  template <class T>
  Rows<T> gather(Buffer<T>& records, const Field<T>& field) {
    records.prepare(static_cast<std::size_t>(member_count_) * field.width());
    gather_rows(reinterpret_cast<char*>(records.data()), field);
    return records.view();
  }

  /// Calls take(row, record) for each member, on the rank that owns it.
  template <class Record, class Take>
  void scatter(const Buffer<Record>& records, const Take& take) {
    const Rows<const Record> hosted = records.view();
    const Rows<const Record> parcels = room_in<Record>(travellers_, traveller_rows_.size());
    return_guests(reinterpret_cast<char*>(records.data()), sizeof(Record));
    const Rows<const int> rows = resident_rows_.view();
    const Rows<const int> members = resident_members_.view();
    const Rows<const int> others = traveller_rows_.view();
    const int residents = static_cast<int>(rows.size());
    for_each(
        "scatter members", residents + static_cast<int>(others.size()), KOKKOS_LAMBDA(int k) {
          const bool is_here = k < residents;
          take(is_here ? rows[k] : others[k - residents],
               is_here ? hosted[members[k]] : parcels[k - residents]);
        });
  }

 private:
  /// What an atom knows of its set.
  struct Membership {
    using Number = std::int64_t;

    AtomId lowest_id = 0;    // 0 if it is in none
    std::int64_t place = 0;  // the number of members with lower IDs
    std::int64_t set_size = 0;
  };

  using EditsAndAtoms = std::pair<std::uint64_t, std::int64_t>;
  [[nodiscard]] EditsAndAtoms edits_and_atoms() const { return {system_.edits, system_.total_atoms}; }

  template <class Record>
  static Rows<Record> room_in(Buffer<char>& bytes, std::size_t count) {
    return Rows<Record>(reinterpret_cast<Record*>(bytes.prepare(count * sizeof(Record)).data()), count);
  }

  void arrange();
  void gather_rows(char* records, const AnyField& field);
  void receive_guests(char* records, std::size_t record_bytes);
  void return_guests(char* records, std::size_t record_bytes);

  System& system_;
  const Communicator& comm_;
  ScopedField<Membership> memberships_;
  std::optional<EditsAndAtoms> labelled_at_;
  std::optional<std::uint64_t> arranged_at_;

  Buffer<int> first_members_;
  int member_count_ = 0;

  // A resident is owned and hosted here, a traveller only owned, and a guest only hosted.
  Buffer<int> resident_rows_;
  Buffer<int> resident_members_;
  Buffer<int> traveller_rows_;
  Buffer<int> guest_members_;
  ParcelSizes travellers_by_host_;
  ParcelSizes guests_by_owner_;
  Buffer<char> travellers_;
  Buffer<char> guests_;
};

}  // namespace mote
