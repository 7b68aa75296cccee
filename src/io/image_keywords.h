#pragma once

#include "deck/syntax.h"

namespace mote {

/// The keywords of dump_modify that change only the looks of an image.
inline const std::vector<Keyword>& image_keywords() {
  static const std::vector<Keyword> keywords = [] {
    std::vector<Keyword> all;
    for (const char* usage : {"acolor types color", "adiam types diameter", "amap setting", "backcolor color",
                              "bcolor types color", "bdiam types diameter", "bitrate rate", "boxcolor color",
                              "color name R G B", "framerate rate", "gmap setting"}) {
      const std::vector<std::string> words = split(usage);
      Keyword& keyword = all.emplace_back(Keyword{words[0], {}, "for images: draws a warning"});
      for (const std::string& value : Words(words).subspan(1)) keyword.values.push_back(arg::word(value));
      keyword.values.back().is_repeated = keyword.name.ends_with("map");
    }
    return all;
  }();
  return keywords;
}

}  // namespace mote
