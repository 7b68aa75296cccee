// Dumps xyz and extxyz.
#include "io/dump.h"

namespace mote {
namespace {

class XyzDump : public Dump {
 public:
  static Syntax syntax() { return Syntax("The element, or else the type, and the position of each atom."); }

  XyzDump(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Dump(identity, context) {}

 protected:
  [[nodiscard]] virtual std::vector<std::string> further_columns() const { return {}; }

  [[nodiscard]] virtual std::string comment_line() const {
    return fmt::format(" Atoms. Timestep: {}{}", system().clock.step(),
                       has_time_ ? fmt::format(" Time: {:.6f}", system().clock.time()) : "");
  }

  bool modify_style(const Argument& keyword) override {
    if (keyword.name == "time") {
      has_time_ = keyword.yes();
    } else if (keyword.name == "types") {
      replace_elements(keyword.is("labels"));
    } else {
      return keyword.name.starts_with("format") && formats_.modify(keyword, column_names());
    }
    return true;
  }

 private:
  [[nodiscard]] std::vector<std::string> column_names() const final {
    std::vector<std::string> names{"element", "x", "y", "z"};
    std::ranges::copy(further_columns(), std::back_inserter(names));
    return names;
  }

  void write_to(RootFile& file, const Frame& frame) final {
    file.write(fmt::format("{}\n{}\n", frame.total_atoms, comment_line()));
    write_text_rows(file, frame, formats_);
  }

  ColumnFormats formats_;
  bool has_time_ = false;
};

class ExtendedXyzDump final : public XyzDump {
 public:
  static Syntax syntax() {
    return Syntax(
        "Extended XYZ, with the box, velocities and forces, as ASE and OVITO read it. It needs dump_modify "
        "element, or type labels.");
  }

  ExtendedXyzDump(const Identity& identity, const Arguments& arguments, const Context& context)
      : XyzDump(identity, arguments, context) {
    replace_elements(true);
  }

 private:
  struct Extra {
    std::string keyword;
    std::string columns;
    std::string property;
    bool is_written;
  };

  bool modify_style(const Argument& keyword) override {
    const auto extra = std::ranges::find(extras_, keyword.name, &Extra::keyword);
    if (extra == extras_.end()) return XyzDump::modify_style(keyword);
    extra->is_written = keyword.yes();
    return true;
  }

  [[nodiscard]] std::vector<std::string> further_columns() const override {
    if (!has_elements()) {
      fail(
          "readers of extxyz need chemical symbols; add 'dump_modify {} element C N ...', with one for each "
          "type",
          identity().id);
    }
    std::string names;
    for (const Extra& extra : extras_) names += extra.is_written ? extra.columns + ' ' : "";
    return split(names);
  }

  [[nodiscard]] std::string comment_line() const override {
    const Box& box = system().box;
    const Vec3 size = box.lengths();
    const auto periodic = [&](int axis) { return box.periodic(axis) ? 'T' : 'F'; };
    std::string line =
        fmt::format(R"(Timestep={} Time={:.6f} pbc="{} {} {}" Lattice="{:.12g} 0 0 0 {:.12g} 0 0 0 {:.12g}")",
                    system().clock.step(), system().clock.time(), periodic(0), periodic(1), periodic(2),
                    size.x, size.y, size.z);
    if (squared(box.lo()) > 0) {
      line += fmt::format(R"( Origin="{:.12g} {:.12g} {:.12g}")", box.lo().x, box.lo().y, box.lo().z);
    }
    const auto value = [&](const char* compute) {
      return quantities().scalar({Reference::Kind::compute, compute});
    };
    line += fmt::format(" Potential_energy={} Temperature={} Properties=species:S:1:pos:R:3",
                        value("thermo_pe"), value(quantities().thermo.settings.temperature.c_str()));
    for (const Extra& extra : extras_) line += extra.is_written ? extra.property : "";
    return line;
  }

  std::vector<Extra> extras_{{"vel", "vx vy vz", ":vel:R:3", true},
                             {"forces", "fx fy fz", ":forces:R:3", true},
                             {"mass", "mass", ":mass:R:1", false}};
};

const bool xyz_dumps_registered = dump_styles().add("xyz", Style<Dump>::of<XyzDump>()) &&
                                  dump_styles().add("extxyz", Style<Dump>::of<ExtendedXyzDump>());

}  // namespace
}  // namespace mote
