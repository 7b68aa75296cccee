#include "io/image_dump.h"

#include "comm/directory.h"
#include "io/image_keywords.h"
#include "quantity/deck_number.h"

namespace mote {
namespace {

bool goes_by_type(const Argument& attribute) { return attribute.is("type") || attribute.is("element"); }

/// The keywords of dump image that mote passes over, and how many values each has.
std::map<std::string, int> unsupported_looks() {
  return {{"autobond", 2}, {"body", 3}, {"fix", 4},    {"grid", 1}, {"line", 2},
          {"persp", 1},    {"ssao", 3}, {"subbox", 2}, {"tri", 3}};
}

}  // namespace

Syntax ImageDump::syntax_with(std::string summary) {
  const auto variable = [](const char* name) { return arg::real(name).or_variable(); };
  const auto pixels = [](const char* name) {
    return arg::integer(name).above(0).at_most(8192).otherwise("512");
  };
  const auto share = [](const char* name, const char* value) {
    return arg::real(name).at_least(0).otherwise(value);
  };
  std::vector<Keyword> keywords{
      {"atom", {arg::yes_no().otherwise("yes")}, "draw the atoms"},
      {"adiam", {arg::real("diameter").above(0)}, "one for all atoms"},
      {"bond",
       {arg::choice("color", {"atom", "type", "none"}).otherwise("atom"),
        arg::real("width").above(0).or_word("atom").or_word("type").or_word("none").otherwise("0.5")}},
      {"size", {pixels("width"), pixels("height")}, "in pixels"},
      {"view", {variable("theta"), variable("phi")}, "in degrees; by default 60 30, and in 2d 0 0"},
      {"center",
       {arg::choice("flag", {"s", "d"}).otherwise("s"), variable("x").otherwise("0.5"),
        variable("y").otherwise("0.5"), variable("z").otherwise("0.5")},
       "as fractions of the first box, or with d of the present one"},
      {"up", {variable("x"), variable("y"), variable("z")}, "by default along z, and in 2d along y"},
      {"zoom", {arg::real("factor").above(0).or_variable().otherwise("1")}},
      {"box",
       {arg::yes_no().otherwise("yes"), share("diameter", "0.02")},
       "as a fraction of the shortest edge"},
      {"axes", {arg::yes_no().otherwise("no"), share("length", "0"), share("diameter", "0")}, "likewise"},
      {"shiny", {share("gloss", "1").at_most(1)}},
      {"fsaa", {arg::yes_no().otherwise("no")}, "smooth the edges"}};
  for (const auto& [name, values] : unsupported_looks()) {
    keywords.push_back({name, std::vector(values, arg::word("value")), "has no effect, and draws a warning"});
  }
  return Syntax(std::move(summary),
                {arg::word("color").means("type, or a per-atom value for dump_modify amap"),
                 arg::word("diameter").means("type, or a per-atom value")},
                keywords);
}

ImageDump::ImageDump(const Identity& identity, const Arguments& arguments, const Context& context)
    : Dump(identity, context), log_(context.log), arguments_(arguments) {
  if (context.disk.is_resuming) return;
  for (const Argument& keyword : arguments.keywords()) {
    if (!unsupported_looks().contains(keyword.name) || to_yes_no(keyword.word()) == false) continue;
    log_.warn("dump {}: mote has no '{}', which changes only the looks", identity.style, keyword.name);
  }
  if (arguments["color"].is("element") || arguments["diameter"].is("element")) {
    log_.warn("dump {}: mote has no table of elements, and draws the atoms by type", identity.style);
  }
}

void ImageDump::keep(State& state) {
  Dump::keep(state);
  state("framed box", framed_);
}

void ImageDump::begin_run() {
  static_cast<void>(looks_of(Typed::atom));
  static_cast<void>(looks_of(Typed::bond));
  static_cast<void>(color_map(0, 1));
  static_cast<void>(color_setting("backcolor", "black") + color_setting("boxcolor", "yellow"));
  Dump::begin_run();
}

bool ImageDump::modify_style(const Argument& keyword) {
  if (keyword.name == "color") palette_.define(keyword.word(), keyword.vector(1));
  if (keyword.name == "gmap") log_.warn("dump_modify: mote has no 'gmap', which changes only the looks");
  settings_.push_back(keyword);
  return std::ranges::count(image_keywords(), keyword.name, &Keyword::name) > 0 &&
         !keyword.name.ends_with("rate");
}

std::vector<std::string> ImageDump::column_names() const {
  return {"x", "y", "z", arguments_["color"].word(), arguments_["diameter"].word()};
}

const Argument* ImageDump::last_setting(std::string_view name) const {
  const auto found = std::ranges::find(settings_.rbegin(), settings_.rend(), name, &Argument::name);
  return found == settings_.rend() ? nullptr : &*found;
}

Color ImageDump::color_setting(std::string_view name, const std::string& otherwise) const {
  return palette_[last_setting(name) ? last_setting(name)->word() : otherwise];
}

ImageDump::TypeLooks ImageDump::looks_of(Typed kind) const {
  const int types = system().type_count(kind);
  const bool is_atom = kind == Typed::atom;
  TypeLooks looks{std::vector<Color>(types + 1), std::vector<double>(types + 1, is_atom ? 1 : 0.5)};
  const auto paint = [&](IndexRange range, std::string names) {
    std::ranges::replace(names, '/', ' ');
    std::vector<Color> colors;
    for (const std::string& name : split(names)) colors.push_back(palette_[name]);
    if (colors.empty()) fail("dump_modify names no colour for some types; give one");
    for (int type = range.first; type <= range.last; ++type)
      looks.colors[type] = colors[(type - range.first) % colors.size()];
  };
  paint({1, types}, "red/green/blue/yellow/cyan/magenta");
  for (const Argument& setting : settings_) {
    if (setting.name == (is_atom ? "acolor" : "bcolor"))
      paint(system().types_named(kind, setting.word()), setting.word(1));
    if (setting.name != (is_atom ? "adiam" : "bdiam")) continue;
    const IndexRange range = system().types_named(kind, setting.word());
    for (int type = range.first; type <= range.last; ++type) looks.diameters[type] = setting.real(1);
  }
  return looks;
}

ColorMap ImageDump::color_map(double least, double most) const {
  const Argument* const map = last_setting("amap");
  return {map ? map->words : split("min max cf 0 2 min blue max red"), palette_, least, most};
}

double ImageDump::number(std::string_view keyword, std::size_t k, double otherwise) const {
  const Argument& values = arguments_[keyword];
  return values.empty() ? otherwise : DeckNumber(values.word(k), quantities()).value();
}

Camera ImageDump::camera(int height) const {
  const bool is_flat = system().box.dimension == 2;
  const Vec3 edges = framed_->hi - framed_->lo;
  const Vec3 fractions{number("center", 1, 0), number("center", 2, 0), number("center", 3, 0)};
  const Vec3 up{number("up", 0, 0), number("up", 1, is_flat ? 1 : 0), number("up", 2, is_flat ? 0 : 1)};
  const double theta = number("view", 0, is_flat ? 0 : 60);
  const double phi = number("view", 1, is_flat ? 0 : 30);
  const double zoom = number("zoom", 0, 1);
  if (zoom <= 0)
    fail("the zoom of dump {} must be above 0, not {:g}; check its variable", identity().id, zoom);
  return {framed_->lo + times(fractions, edges), theta, phi, up,
          zoom * height / (2 * largest_component(edges))};
}

std::vector<ImageDump::Ball> ImageDump::balls_in(const Frame& frame) const {
  const std::vector<double>& color = frame.columns[3];
  const std::vector<double>& diameter = frame.columns[4];
  Extent range;
  for (const double value : color) range.add({value, 0, 0});
  range = comm().merged(range);
  const ColorMap map = range.empty() ? color_map(0, 1) : color_map(range.lo.x, range.hi.x);
  const TypeLooks looks = looks_of(Typed::atom);
  const bool has_color_of_type = goes_by_type(arguments_["color"]);
  const bool has_size_of_type = goes_by_type(arguments_["diameter"]);
  const double common_size = number("adiam", 0, 0);

  std::vector<Ball> balls;
  for (std::size_t k = 0; k < color.size(); ++k) {
    const double size = has_size_of_type ? looks.diameters[static_cast<int>(diameter[k])] : diameter[k];
    balls.push_back({{frame.columns[0][k], frame.columns[1][k], frame.columns[2][k]},
                     has_color_of_type ? looks.colors[static_cast<int>(color[k])] : map(color[k]),
                     common_size > 0 ? common_size : size,
                     true});
  }
  return balls;
}

// Each atom draws its half, so a bond through a periodic face shows at both ends.
void ImageDump::draw_bonds(Canvas& canvas, const Frame& frame, const std::vector<Ball>& balls) const {
  const Argument& style = arguments_["bond"];
  const Links<2>& bonds = system().topology.bonds;
  if (bonds.total == 0 || style.is("none") || style.word(1) == "none") return;
  std::vector<AtomId> shown;
  for (const RowKey& key : frame.keys) shown.push_back(key.id);
  const IdIndex index(shown);

  std::vector<std::pair<int, std::int64_t>> halves;  // the ball, and the bond's type
  std::vector<AtomId> partners;
  const auto id = system().particles.id.read();
  const auto slots = bonds.field.read();
  for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
    const AtomId own = id[slot / bonds.field.width()];
    if (slots[slot].type <= 0 || index.row_of(own) < 0) continue;
    halves.emplace_back(index.row_of(own), slots[slot].type);
    partners.push_back(slots[slot].atoms[slots[slot].atoms[0] == own ? 1 : 0]);
  }

  const std::vector<Ball> others = look_up<Ball>(comm(), shown, balls, 1, partners);
  const TypeLooks looks = looks_of(Typed::bond);
  const Box& box = system().box;
  const std::optional<double> common_width = to_real(style.word(1));
  for (std::size_t k = 0; k < halves.size(); ++k) {
    if (!others[k].is_shown) continue;
    const auto [row, type] = halves[k];
    const Ball& ball = balls[row];
    const Vec3 step = others[k].x - ball.x;
    const double width = style.word(1) == "atom" ? std::min(ball.diameter, others[k].diameter)
                                                 : common_width.value_or(looks.diameters[type]);
    const Color& color = style.is("atom") ? ball.color : looks.colors[type];
    const Int3 periods = box.periods_in(step);
    const Vec3 middle = ball.x + 0.5 * (step - box.shift(periods));
    canvas.draw_rod(ball.x, middle, width, color);
    if (periods != Int3{}) canvas.draw_ball(middle, width, color);
    if (!arguments_["atom"].yes()) canvas.draw_ball(ball.x, width, color);
  }
}

void ImageDump::draw_box(Canvas& canvas) const {
  const Box& box = system().box;
  const Vec3 edges = box.lengths();
  const double shortest = std::min({edges.x, edges.y, box.dimension == 3 ? edges.z : HUGE_VAL});
  const auto edge_along = [&](int axis) {
    Vec3 edge;
    edge[axis] = edges[axis];
    return edge;
  };
  if (const Argument& outline = arguments_["box"]; outline.yes()) {
    const Color color = color_setting("boxcolor", "yellow");
    for (int corner = 0; corner < 8; ++corner) {
      const Int3 is_high{corner % 2, corner / 2 % 2, corner / 4};
      const Vec3 from = box.lo() + times(to_vec(is_high), edges);
      canvas.draw_ball(from, outline.real(1) * shortest, color);
      for (int axis = 0; axis < 3; ++axis) {
        if (is_high[axis] == 0)
          canvas.draw_rod(from, from + edge_along(axis), outline.real(1) * shortest, color);
      }
    }
  }
  if (const Argument& axes = arguments_["axes"]; axes.yes()) {
    const Vec3 origin = box.lo() - 0.1 * box.longest_edge() * box.axes();
    for (int axis = 0; axis < box.dimension; ++axis) {
      canvas.draw_rod(origin, origin + axes.real(1) * edge_along(axis), axes.real(2) * shortest,
                      palette_[std::array{"red", "green", "blue"}[axis]]);
    }
  }
}

void ImageDump::write_to(RootFile& file, const Frame& frame) {
  if (!framed_ || arguments_["center"].is("d")) framed_ = {system().box.lo(), system().box.hi()};
  const int samples = arguments_["fsaa"].yes() ? 2 : 1;
  const int height = samples * arguments_["size"].small_integer(1);
  Canvas canvas(samples * arguments_["size"].small_integer(0), height, camera(height),
                arguments_["shiny"].real());

  const std::vector<Ball> balls = balls_in(frame);
  if (arguments_["atom"].yes()) {
    for (const Ball& ball : balls) canvas.draw_ball(ball.x, ball.diameter, ball.color);
  }
  draw_bonds(canvas, frame, balls);
  comm().merge_each<Canvas::Pixel>(canvas.pixels());
  comm().on_root([&] {
    draw_box(canvas);
    file.write(encoded(canvas.picture(color_setting("backcolor", "black"), samples)));
  });
}

}  // namespace mote
