#pragma once

#include "io/dump.h"
#include "io/palette.h"

namespace mote {

/// What the dumps image and movie share: the picture. Each rank draws its own atoms, and the canvases are
/// merged.
class ImageDump : public Dump {
 public:
  static Syntax syntax_with(std::string summary);

  ImageDump(const Identity& identity, const Arguments& arguments, const Context& context);

  void keep(State& state) override;
  void begin_run() override;

 protected:
  bool modify_style(const Argument& keyword) override;
  [[nodiscard]] Log& log() const { return log_; }

 private:
  /// The colours and diameters of the types, from 1.
  struct TypeLooks {
    std::vector<Color> colors;
    std::vector<double> diameters;
  };

  struct Ball {
    Vec3 x;
    Color color;
    double diameter = 0;
    bool is_shown = false;
  };

  /// The bytes that go into the file.
  [[nodiscard]] virtual std::string encoded(const Picture& picture) const = 0;

  [[nodiscard]] std::vector<std::string> column_names() const final;
  void write_to(RootFile& file, const Frame& frame) final;

  [[nodiscard]] const Argument* last_setting(std::string_view name) const;
  [[nodiscard]] Color color_setting(std::string_view name, const std::string& otherwise) const;
  [[nodiscard]] TypeLooks looks_of(Typed kind) const;
  [[nodiscard]] ColorMap color_map(double least, double most) const;
  [[nodiscard]] double number(std::string_view keyword, std::size_t k, double otherwise) const;
  [[nodiscard]] Camera camera(int height) const;
  [[nodiscard]] std::vector<Ball> balls_in(const Frame& frame) const;
  void draw_bonds(Canvas& canvas, const Frame& frame, const std::vector<Ball>& balls) const;
  void draw_box(Canvas& canvas) const;

  Log& log_;
  Arguments arguments_;
  Palette palette_;

  // Their names are looked up for each picture, since a colour may be defined after its use.
  std::vector<Argument> settings_;

  std::optional<Extent> framed_;  // the box that the camera goes by
};

}  // namespace mote
