#include "method/flat_wall.h"

namespace mote {

std::vector<Keyword> FlatWall::keywords(const std::vector<Parameter>& values) {
  std::vector<Keyword> keywords;
  for (const char* face : {"xlo", "xhi", "ylo", "yhi", "zlo", "zhi"}) {
    keywords.push_back({face, {arg::real("position").or_word("EDGE").or_variable()}});
    keywords.back().values.insert(keywords.back().values.end(), values.begin(), values.end());
  }
  keywords.push_back(units_keyword());
  return keywords;
}

std::vector<FlatWall> FlatWall::all_in(const Arguments& arguments, const Context& context,
                                       bool may_be_periodic, bool has_formula) {
  const Box& box = context.system.box;
  std::vector<FlatWall> walls;
  for (const Argument& face : arguments.keywords()) {
    if (!face.name.ends_with("lo") && !face.name.ends_with("hi")) continue;
    FlatWall wall{face.name[0] - 'x', face.name.ends_with("lo") ? 1.0 : -1.0, {}};
    if (wall.axis >= box.dimension) fail("a 2d simulation has no wall at {}; remove it", face.name);
    if (box.periodic(wall.axis) && !may_be_periodic) {
      fail("the box is periodic in {}, so it can have no wall at {}; use boundary f there",
           axis_name(wall.axis), face.name);
    }
    if (std::ranges::count(arguments.keywords(), face.name, &Argument::name) > 1) {
      fail("the wall at {} is given twice; use two fixes for two walls", face.name);
    }

    if (face.is("EDGE")) {
      wall.values.emplace_back(fmt::format("{}", (wall.inwards > 0 ? box.lo() : box.hi())[wall.axis]),
                               context.quantities);
    } else {
      wall.values.emplace_back(face.word(), context.quantities,
                               context.system.distance_unit(arguments["units"].word())[wall.axis]);
    }
    if (has_formula) wall.formula = face.word(1);
    for (const std::string& word : Words(face.words).subspan(has_formula ? 2 : 1)) {
      wall.values.emplace_back(word, context.quantities);
    }
    walls.push_back(std::move(wall));
  }
  if (walls.empty()) fail("there is no wall; name a face and its position, such as 'zlo EDGE'");
  return walls;
}

void FlatWall::check() const {
  for (const DeckNumber& value : values) value.check(Quantities::Shape::scalar);
}

}  // namespace mote
