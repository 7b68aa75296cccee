#pragma once

#include <map>

#include "deck/arguments.h"
#include "io/canvas.h"

namespace mote {

/// The colour names of CSS, and those that a deck adds.
class Palette {
 public:
  void define(const std::string& name, const Color& color) { own_[name] = color; }

  /// Fails for an unknown name.
  [[nodiscard]] Color operator[](const std::string& name) const;

 private:
  std::map<std::string, Color> own_;
};

/// Turns a number into a colour, as `dump_modify amap` says.
class ColorMap {
 public:
  /// `least` and `most` are those of the values to be drawn, for the words min and max.
  ColorMap(Words words, const Palette& palette, double least, double most);

  [[nodiscard]] Color operator()(double value) const;

 private:
  /// Of a continuous map it is one value, and of a sequential one none.
  struct Entry {
    double from = 0;
    double to = 0;
    Color color = {};
  };

  char form_;
  double low_;
  double high_;
  double bin_;
  std::vector<Entry> entries_;
};

}  // namespace mote
