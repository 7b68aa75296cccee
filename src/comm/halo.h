#pragma once

#include <algorithm>
#include <vector>

#include "comm/communicator.h"
#include "comm/decomposition.h"
#include "system/particles.h"

namespace mote {

/// The ghosts of this rank: copies of the atoms, periodic images included, that lie near its brick.
///
/// Each rank sends straight to every brick within range, in one round. A ghost is "upper" if the brick it
/// comes from lies in the upper half space. Of any two bricks exactly one sees the other that way, so pairs
/// with upper ghosts alone count each pair once.
class Halo {
 public:
  enum class Shell { upper, full };

  explicit Halo(const Communicator& comm) : comm_(comm) {}

  /// Chooses the ghosts and gives them positions. All atoms must be wrapped and in their own bricks.
  /// Fields get `spare_rows` more rows after the ghosts.
  void build(Particles& particles, const Box& box, const Decomposition& decomposition, double range,
             Shell shell, int spare_rows);

  /// The box may have been stretched since build().
  void update_positions(Field<Vec3>& x, const Box& box);
  void copy_to_ghosts(AnyField& field);

  // Only hosts need the next two, for half lists.

  /// Calls merge() on each owned row with those of its ghosts.
  template <class Total>
  void merge_into_owners(Total* rows) {
    const auto* const returned =
        reinterpret_cast<const Total*>(send_back(reinterpret_cast<char*>(rows), sizeof(Total)));
    const Rows<const int> row = sent_row_.view();
    for (std::size_t k = 0; k < row.size(); ++k) rows[row[k]].merge(returned[k]);
  }

  /// Adds the ghosts' vectors to those of their owners. A few ghosts may have a record too, with their `row`.
  /// Returns the records that have arrived, with their owners' rows. They cost a message only if there are
  /// any.
  template <class Record>
  std::vector<Record> add_to_owners(Vec3* vectors, std::vector<Record> records) {
    std::ranges::sort(records, {}, &Record::row);
    std::vector<Segment> outgoing = receives_;
    int next = 0;
    for (Segment& segment : outgoing) {
      const int first_row = owned_ + std::exchange(segment.first, next);
      for (; next < std::ssize(records) && records[next].row < first_row + segment.count; ++next) {
        records[next].row -= first_row;
      }
      segment.count = next - segment.first;
    }
    const std::vector<Segment> incoming = add_and_announce(vectors, outgoing);
    std::vector<Record> arrived(rows_in(incoming));
    if (records.empty() && arrived.empty()) return arrived;
    ship(reinterpret_cast<char*>(records.data()), outgoing, reinterpret_cast<char*>(arrived.data()), incoming,
         sizeof(Record));
    for (std::size_t k = 0; k < incoming.size(); ++k) {
      for (Record& record : std::span(arrived).subspan(incoming[k].first, incoming[k].count)) {
        record.row = sent_row_.data()[sends_[k].first + record.row];
      }
    }
    return arrived;
  }

  /// The upper ones come first.
  [[nodiscard]] int ghosts() const { return ghosts_; }
  [[nodiscard]] int upper_ghosts() const { return upper_ghosts_; }
  [[nodiscard]] int extra_rows() const { return ghosts_ + spare_rows_; }

  /// The rows that go to, or come from, one rank in one message.
  struct Segment {
    bool lower;
    int peer;
    int first = 0;
    int count = 0;
  };

 private:
  static int rows_in(const std::vector<Segment>& segments) {
    return segments.empty() ? 0 : segments.back().first + segments.back().count;
  }
  void exchange_counts();

  /// Returns the rows of this rank's atoms' ghosts, in the order in which they were sent.
  char* send_back(char* rows, std::size_t row_bytes);

  /// The count of each message that is to follow travels in the padding of a vector.
  std::vector<Segment> add_and_announce(Vec3* vectors, const std::vector<Segment>& following);
  void ship(char* from, const std::vector<Segment>& sends, char* to, const std::vector<Segment>& receives,
            std::size_t row_bytes) const;

  const Communicator& comm_;
  std::vector<Segment> sends_;
  std::vector<Segment> receives_;
  int owned_ = 0;
  int ghosts_ = 0;
  int upper_ghosts_ = 0;
  int spare_rows_ = 0;

  // A route leads to one image of one brick.
  Buffer<int> route_at_offset_;
  Buffer<int> route_cursor_;
  std::vector<Int3> route_images_;
  std::optional<Vec3> shifted_by_;  // the box lengths that the shifts are for
  Buffer<Vec3> route_shift_;

  Buffer<int> border_atoms_;
  Buffer<int> sent_row_;
  Buffer<int> sent_route_;
  Buffer<char> outbox_;
};

}  // namespace mote
