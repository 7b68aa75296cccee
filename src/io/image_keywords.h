#pragma once

#include "deck/syntax.h"

namespace mote {

/// The keywords of dump_modify for images and movies.
inline const std::vector<Keyword>& image_keywords() {
  const auto share = [](const char* name) { return arg::real(name).at_least(0).at_most(1); };
  static const std::vector<Keyword> keywords{
      {"acolor", {arg::word("types"), arg::word("color")}, "images: of atom types; a/b/c take turns"},
      {"adiam", {arg::word("types"), arg::real("diameter").above(0)}, "images: of atom types"},
      {"amap", {arg::word("setting").repeated()}, "images: the colours of a per-atom value"},
      {"backcolor", {arg::word("color").otherwise("black")}},
      {"bcolor", {arg::word("types"), arg::word("color")}, "images: of bond types"},
      {"bdiam", {arg::word("types"), arg::real("diameter").above(0)}, "images: of bond types"},
      {"boxcolor", {arg::word("color").otherwise("yellow")}},
      {"color", {arg::word("name"), share("R"), share("G"), share("B")}, "images: defines a colour"},
      {"gmap", {arg::word("setting").repeated()}, "images: has no effect, and draws a warning"},
      {"bitrate", {arg::positive_int("rate").otherwise("2000")}, "movies: in kbit per second"},
      {"framerate",
       {arg::real("rate").at_least(0.1).at_most(24).otherwise("24")},
       "movies: images per second"}};
  return keywords;
}

}  // namespace mote
