#include "io/palette.h"

#include <algorithm>

#include "deck/syntax.h"

namespace mote {
namespace {

constexpr std::string_view css_colors =
    "aliceblue=f0f8ff antiquewhite=faebd7 aqua=00ffff aquamarine=7fffd4 azure=f0ffff beige=f5f5dc "
    "bisque=ffe4c4 black=000000 blanchedalmond=ffebcd blue=0000ff blueviolet=8a2be2 brown=a52a2a "
    "burlywood=deb887 cadetblue=5f9ea0 chartreuse=7fff00 chocolate=d2691e coral=ff7f50 "
    "cornflowerblue=6495ed cornsilk=fff8dc crimson=dc143c cyan=00ffff darkblue=00008b darkcyan=008b8b "
    "darkgoldenrod=b8860b darkgray=a9a9a9 darkgreen=006400 darkkhaki=bdb76b darkmagenta=8b008b "
    "darkolivegreen=556b2f darkorange=ff8c00 darkorchid=9932cc darkred=8b0000 darksalmon=e9967a "
    "darkseagreen=8fbc8f darkslateblue=483d8b darkslategray=2f4f4f darkturquoise=00ced1 darkviolet=9400d3 "
    "deeppink=ff1493 deepskyblue=00bfff dimgray=696969 dodgerblue=1e90ff firebrick=b22222 "
    "floralwhite=fffaf0 forestgreen=228b22 fuchsia=ff00ff gainsboro=dcdcdc ghostwhite=f8f8ff gold=ffd700 "
    "goldenrod=daa520 gray=808080 green=008000 greenyellow=adff2f honeydew=f0fff0 hotpink=ff69b4 "
    "indianred=cd5c5c indigo=4b0082 ivory=fffff0 khaki=f0e68c lavender=e6e6fa lavenderblush=fff0f5 "
    "lawngreen=7cfc00 lemonchiffon=fffacd lightblue=add8e6 lightcoral=f08080 lightcyan=e0ffff "
    "lightgoldenrodyellow=fafad2 lightgray=d3d3d3 lightgreen=90ee90 lightpink=ffb6c1 lightsalmon=ffa07a "
    "lightseagreen=20b2aa lightskyblue=87cefa lightslategray=778899 lightsteelblue=b0c4de "
    "lightyellow=ffffe0 lime=00ff00 limegreen=32cd32 linen=faf0e6 magenta=ff00ff maroon=800000 "
    "mediumaquamarine=66cdaa mediumblue=0000cd mediumorchid=ba55d3 mediumpurple=9370db "
    "mediumseagreen=3cb371 mediumslateblue=7b68ee mediumspringgreen=00fa9a mediumturquoise=48d1cc "
    "mediumvioletred=c71585 midnightblue=191970 mintcream=f5fffa mistyrose=ffe4e1 moccasin=ffe4b5 "
    "navajowhite=ffdead navy=000080 oldlace=fdf5e6 olive=808000 olivedrab=6b8e23 orange=ffa500 "
    "orangered=ff4500 orchid=da70d6 palegoldenrod=eee8aa palegreen=98fb98 paleturquoise=afeeee "
    "palevioletred=db7093 papayawhip=ffefd5 peachpuff=ffdab9 peru=cd853f pink=ffc0cb plum=dda0dd "
    "powderblue=b0e0e6 purple=800080 rebeccapurple=663399 red=ff0000 rosybrown=bc8f8f royalblue=4169e1 "
    "saddlebrown=8b4513 salmon=fa8072 sandybrown=f4a460 seagreen=2e8b57 seashell=fff5ee sienna=a0522d "
    "silver=c0c0c0 skyblue=87ceeb slateblue=6a5acd slategray=708090 snow=fffafa springgreen=00ff7f "
    "steelblue=4682b4 tan=d2b48c teal=008080 thistle=d8bfd8 tomato=ff6347 turquoise=40e0d0 violet=ee82ee "
    "wheat=f5deb3 white=ffffff whitesmoke=f5f5f5 yellow=ffff00 yellowgreen=9acd32 ";

}  // namespace

Color Palette::operator[](const std::string& name) const {
  if (const auto own = own_.find(name); own != own_.end()) return own->second;
  static const std::map<std::string, Color> standard = [] {
    std::map<std::string, Color> colors;
    for (const std::string& entry : split(css_colors)) {
      const std::size_t sign = entry.find('=');
      Color& color = colors[entry.substr(0, sign)];
      for (int k = 0; k < 3; ++k)
        color[k] = std::stoi(entry.substr(sign + 1 + std::size_t{2} * k, 2), nullptr, 16) / 255.0;
    }
    return colors;
  }();
  std::string spelling = name;
  if (const std::size_t grey = name.find("grey"); grey != std::string::npos)
    spelling.replace(grey, 4, "gray");
  if (const auto found = standard.find(spelling); found != standard.end()) return found->second;
  std::vector<std::string> names;
  for (const auto& [known, color] : standard) names.push_back(known);
  fail("there is no colour '{}'; {}", name, suggestion(name, names, "define it with dump_modify color"));
}

ColorMap::ColorMap(Words words, const Palette& palette, double least, double most) {
  const auto bound = [](const char* name) { return arg::real(name).or_word("min").or_word("max"); };
  const Arguments map =
      Syntax("", {bound("lo"), bound("hi"), arg::choice("style", split("ca cf da df sa sf")),
                  arg::real("delta"), arg::positive_int("N"), arg::word("entry").repeated()})
          .parse("dump_modify amap", words);
  low_ = to_real(map["lo"].word()).value_or(least);
  high_ = to_real(map["hi"].word()).value_or(most);
  if (to_real(map["lo"].word()) && to_real(map["hi"].word()) && low_ >= high_) {
    fail("dump_modify amap: lo must be below hi; swap them");
  }
  high_ = std::max(low_, high_);
  form_ = map["style"].word()[0];
  const bool is_fractional = map["style"].word()[1] == 'f';
  if (form_ == 's' && map["delta"].real() <= 0)
    fail("dump_modify amap: a sequential map needs a delta above 0");
  bin_ = map["delta"].real() * (is_fractional ? high_ - low_ : 1);

  const std::vector<std::string>& entries = map["entry"].words;
  const std::size_t length = form_ == 's' ? 1 : (form_ == 'c' ? 2 : 3);
  if (entries.size() != length * map["N"].integer()) {
    fail("dump_modify amap: {} entries of this style are {} words, not {}; correct N", map["N"].integer(),
         length * map["N"].integer(), entries.size());
  }
  const auto value_of = [&](const std::string& word) {
    if (word == "min" || word == "max") return word == "min" ? low_ : high_;
    const std::optional<double> number = to_real(word);
    if (!number) fail("dump_modify amap: '{}' should be a number, min or max", word);
    return is_fractional ? low_ + *number * (high_ - low_) : *number;
  };
  for (std::size_t k = 0; k < entries.size(); k += length) {
    Entry& entry = entries_.emplace_back(Entry{.color = palette[entries[k + length - 1]]});
    if (length > 1)
      std::tie(entry.from, entry.to) = std::pair(value_of(entries[k]), value_of(entries[k + length - 2]));
  }
}

Color ColorMap::operator()(double value) const {
  value = std::clamp(value, low_, high_);
  if (form_ == 's') {
    const double bin = std::fmod(std::floor((value - low_) / bin_), static_cast<double>(entries_.size()));
    return entries_[bin >= 0 ? static_cast<std::size_t>(bin) : 0].color;
  }
  const auto found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return value <= entry.to && (form_ == 'c' || value >= entry.from);
  });
  if (found == entries_.end()) return entries_.back().color;
  if (form_ == 'd' || found == entries_.begin()) return found->color;
  const Entry& below = *(found - 1);
  return below.color + (value - below.to) / (found->to - below.to) * (found->color - below.color);
}

}  // namespace mote
