#include "io/bytes.h"
#include "io/dump.h"

namespace mote {
namespace {

/// Fortran's unformatted records begin and end with their length.
std::string fortran_record(const std::string& bytes) {
  const std::string length = bytes_of(static_cast<std::int32_t>(bytes.size()));
  return length + bytes + length;
}

class DcdDump final : public Dump {
 public:
  static Syntax syntax() {
    return Syntax(
        "Positions and the box in CHARMM's binary format, in single precision. All frames go into one file, "
        "and need the same atoms.");
  }

  DcdDump(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Dump(identity, context) {}

  // A header that counts later frames is put right when they are written again.
  void keep(State& state) override {
    Dump::keep(state);
    state("frames", frames_);
    state("atoms", atoms_);
    state("first step", first_step_);
  }

 private:
  [[nodiscard]] std::vector<std::string> column_names() const override {
    return split(unwraps_ ? "xu yu zu" : "x y z");
  }
  [[nodiscard]] bool rewrites_its_header() const override { return true; }

  bool modify_style(const Argument& keyword) override {
    if (keyword.name == "unwrap") unwraps_ = keyword.yes();
    return keyword.name == "unwrap";
  }

  [[nodiscard]] std::string control_record() const {
    // Steps beyond 32 bits wrap round; readers use them only to label frames.
    std::array<std::int32_t, 20> words{frames_, static_cast<std::int32_t>(first_step_),
                                       static_cast<std::int32_t>(std::max<Step>(schedule.interval(), 1)),
                                       static_cast<std::int32_t>(system().clock.step())};
    words[9] = std::bit_cast<std::int32_t>(static_cast<float>(system().clock.timestep()));
    words[10] = 1;   // each frame has a box
    words[19] = 24;  // the CHARMM version that this layout is from
    return fortran_record("CORD" + bytes_of(words));
  }

  void write_to(RootFile& file, const Frame& frame) override {
    if (frames_++ == 0) {
      if (frame.total_atoms > std::numeric_limits<std::int32_t>::max() / 4) {
        fail("a dcd file holds at most 536 million atoms; use dump custom");
      }
      atoms_ = static_cast<std::int32_t>(frame.total_atoms);
      first_step_ = system().clock.step();
      file.write(
          control_record() +
          fortran_record(bytes_of(std::int32_t{2}) + fmt::format("{:80}{:80}", "Written by mote", "")) +
          fortran_record(bytes_of(atoms_)));
    }
    if (frame.total_atoms != atoms_) {
      fail("dump {} had {} atoms and now has {}, which a dcd file cannot hold; use dump custom",
           identity().id, atoms_, frame.total_atoms);
    }

    const Vec3 size = system().box.lengths();
    file.write(fortran_record(
        bytes_of(std::array<double, 6>{size.x, 0, size.y, 0, 0, size.z})));  // the zeros are cosines
    for (const std::vector<double>& coordinates : frame.columns) {
      file.write(bytes_of(4 * atoms_));
      file.write_rows(frame.keys, [&](std::size_t row, std::string& out) {
        out += bytes_of(static_cast<float>(coordinates[row]));
      });
      file.write(bytes_of(4 * atoms_));
    }
    file.overwrite(0, control_record());
  }

  bool unwraps_ = false;
  std::int32_t frames_ = 0;
  std::int32_t atoms_ = 0;
  Step first_step_ = 0;
};

const bool dcd_registered = dump_styles().add("dcd", Style<Dump>::of<DcdDump>());

}  // namespace
}  // namespace mote
