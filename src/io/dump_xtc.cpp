#include <bit>

#include "comm/ordinals.h"
#include "io/dump.h"

namespace mote {
namespace {

/// XDR has the highest byte first.
template <class Number>
std::string xdr(Number value) {
  const auto bits = std::bit_cast<std::uint32_t>(value);
  return {static_cast<char>(bits >> 24U), static_cast<char>(bits >> 16U), static_cast<char>(bits >> 8U),
          static_cast<char>(bits)};
}

/// Fills bytes from their highest bit.
class BitWriter {
 public:
  explicit BitWriter(std::string& bytes) : bytes_(bytes) {}

  void add(std::uint32_t value, int bits) {
    while (bits-- > 0) {
      if (used_ % 8 == 0) bytes_ += '\0';
      bytes_.back() = static_cast<char>(bytes_.back() | (value >> bits & 1U) << (7 - used_++ % 8));
    }
  }

 private:
  std::string& bytes_;
  unsigned used_ = 0;
};

/// Stores each position as whole numbers within the bounds of all. The format could also store an atom as a
/// small step from the one before. Without that, all take the same room, and any rank can pack any of them.
class XtcPacking {
 public:
  explicit XtcPacking(const Extent& bounds) : low_(bounds.lo) {
    for (int axis = 0; axis < 3; ++axis)
      sizes_[axis] = static_cast<std::uint32_t>(bounds.hi[axis] - low_[axis]) + 1;
    if (std::ranges::max(sizes_) > 0xffffff) return;
    for (Wide product = Wide{sizes_[0]} * sizes_[1] * sizes_[2]; product > 0; product >>= 1U) ++joint_bits_;
  }

  [[nodiscard]] int bits_per_atom() const {
    return 1 + (joint_bits_ > 0 ? joint_bits_ : bits_along(0) + bits_along(1) + bits_along(2));
  }

  void pack(const Vec3& place, BitWriter& out) const {
    Wide joint = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const auto offset = static_cast<std::uint32_t>(place[axis] - low_[axis]);
      joint = joint * sizes_[axis] + offset;
      if (joint_bits_ == 0) out.add(offset, bits_along(axis));
    }
    for (int left = joint_bits_; left > 0; left -= 8, joint >>= 8U) {
      out.add(static_cast<std::uint8_t>(joint), std::min(left, 8));
    }
    out.add(0, 1);  // no small steps follow
  }

 private:
  __extension__ using Wide = unsigned __int128;

  [[nodiscard]] int bits_along(int axis) const { return static_cast<int>(std::bit_width(sizes_[axis])); }

  Vec3 low_;
  std::array<std::uint32_t, 3> sizes_{};
  int joint_bits_ = 0;  // 0 if the axes are too long to share one number
};

class XtcDump final : public Dump {
 public:
  static Syntax syntax() {
    return Syntax(
        "Rounded positions and the box in GROMACS's compact format, in nm and ps unless the units are lj.");
  }

  XtcDump(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Dump(identity, context) {}

 private:
  [[nodiscard]] std::vector<std::string> column_names() const override {
    return split(unwraps_ ? "xu yu zu" : "x y z");
  }

  bool modify_style(const Argument& keyword) override {
    if (keyword.name == "unwrap") unwraps_ = keyword.yes();
    if (keyword.name == "precision") precision_ = static_cast<float>(keyword.real());
    if (keyword.name == "sfactor") length_factor_ = keyword.real();
    if (keyword.name == "tfactor") time_factor_ = keyword.real();
    return std::ranges::count(split("unwrap precision sfactor tfactor"), keyword.name) > 0;
  }

  [[nodiscard]] double length_factor() const {
    return length_factor_.value_or(system().units.femtosecond > 0 ? 0.1 / system().units.angstrom : 1);
  }

  [[nodiscard]] std::string header(std::int32_t atoms) const {
    constexpr std::int32_t magic = 1995;
    const Clock& clock = system().clock;
    const double femtosecond = system().units.femtosecond;
    const double time = static_cast<double>(clock.step()) * clock.timestep() *
                        time_factor_.value_or(femtosecond > 0 ? 1e-3 / femtosecond : 1);
    // Steps beyond 32 bits wrap round; readers use them only to label frames.
    std::string bytes = xdr(magic) + xdr(atoms) + xdr(static_cast<std::int32_t>(clock.step())) +
                        xdr(static_cast<float>(time));
    for (int k = 0; k < 9; ++k) {
      bytes += xdr(static_cast<float>(k % 4 == 0 ? length_factor() * system().box.lengths()[k / 4] : 0));
    }
    return bytes + xdr(atoms);
  }

  void write_to(RootFile& file, const Frame& frame) override {
    if (frame.total_atoms > 150'000'000) fail("an xtc file holds at most 150 million atoms; use dump custom");
    if (comm().max(std::ranges::any_of(frame.keys, [](const RowKey& key) { return key.value != 0; })) > 0) {
      fail("an xtc file has its atoms in the order of their IDs; remove 'dump_modify {} sort'",
           identity().id);
    }
    file.write(header(static_cast<std::int32_t>(frame.total_atoms)));
    constexpr int most_unpacked = 9;
    if (frame.total_atoms > most_unpacked) return write_packed(file, frame);
    file.write_rows(frame.keys, [&](std::size_t row, std::string& out) {
      for (const auto& column : frame.columns) out += xdr(static_cast<float>(length_factor() * column[row]));
    });
  }

  /// Eight atoms fill whole bytes, so each eight meet on one rank.
  struct Member {
    Vec3 place;
    std::int64_t number;
  };

  [[nodiscard]] std::vector<Member> in_eights(const Frame& frame, Extent& bounds) const {
    std::vector<std::int64_t> numbers;
    for (const RowKey& key : frame.keys) numbers.push_back(key.id);
    numbers = ordinals(comm(), numbers);
    std::map<int, std::vector<Member>> by_rank;
    for (std::size_t row = 0; row < numbers.size(); ++row) {
      Member member{{}, numbers[row] - 1};
      for (int axis = 0; axis < 3; ++axis) {
        member.place[axis] = std::round(length_factor() * frame.columns[axis][row] * precision_);
      }
      bounds.add(member.place);
      by_rank[static_cast<int>(member.number / 8 * 8 * comm().size() / frame.total_atoms)].push_back(member);
    }
    bounds = comm().merged(bounds);
    std::vector<Member> members = comm().deliver(by_rank);
    std::ranges::sort(members, {}, &Member::number);
    return members;
  }

  void write_packed(RootFile& file, const Frame& frame) const {
    Extent bounds;
    const std::vector<Member> members = in_eights(frame, bounds);
    if (!(std::max(largest_component(bounds.lo), largest_component(bounds.hi)) < 1e9)) {
      fail("the positions are too large for dump {}; lower its precision or sfactor with dump_modify",
           identity().id);
    }
    const XtcPacking packing(bounds);
    const std::int64_t bytes = (frame.total_atoms * packing.bits_per_atom() + 7) / 8;
    constexpr std::int32_t least_size_of_steps = 9;
    file.write(xdr(precision_));
    for (const Vec3& corner : {bounds.lo, bounds.hi}) {
      for (int axis = 0; axis < 3; ++axis) file.write(xdr(static_cast<std::int32_t>(corner[axis])));
    }
    file.write(xdr(least_size_of_steps) + xdr(static_cast<std::int32_t>(bytes)));

    std::vector<RowKey> eights;
    for (std::size_t k = 0; k < members.size(); k += 8) eights.push_back({0, members[k].number});
    file.write_rows(eights, [&](std::size_t eight, std::string& out) {
      BitWriter bits(out);
      for (std::size_t k = 8 * eight; k < std::min(8 * eight + 8, members.size()); ++k) {
        packing.pack(members[k].place, bits);
      }
    });
    file.write(std::string((4 - bytes % 4) % 4, '\0'));
  }

  bool unwraps_ = false;
  float precision_ = 1000;
  std::optional<double> length_factor_;
  std::optional<double> time_factor_;
};

const bool xtc_registered = dump_styles().add("xtc", Style<Dump>::of<XtcDump>());

}  // namespace
}  // namespace mote
