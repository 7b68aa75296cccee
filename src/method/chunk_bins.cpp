#include "method/chunk_bins.h"

#include <numbers>

namespace mote {
namespace {

std::vector<Parameter> layer_parameters(int directions) {
  std::vector<Parameter> parameters;
  for (int k = 0; k < directions; ++k) {
    parameters.insert(parameters.end(),
                      {arg::choice("axis", {"x", "y", "z"}),
                       arg::real("origin").or_word("lower").or_word("center").or_word("upper"),
                       arg::real("delta").above(0)});
  }
  return parameters;
}

std::vector<Parameter> with_shells(std::vector<Parameter> parameters,
                                   std::initializer_list<const char*> centre) {
  for (const char* name : centre) parameters.push_back(arg::real(name));
  parameters.insert(parameters.end(),
                    {arg::real("rmin").at_least(0), arg::real("rmax").above(0), arg::positive_int("N")});
  return parameters;
}

}  // namespace

std::vector<Keyword> ChunkBins::keywords() {
  return {{"bin/1d", layer_parameters(1), "layers of thickness delta, with a border at origin"},
          {"bin/2d", layer_parameters(2)},
          {"bin/3d", layer_parameters(3)},
          {"bin/sphere", with_shells({}, {"x", "y", "z"}), "N shells"},
          {"bin/cylinder", with_shells(layer_parameters(1), {"c1", "c2"}), "N rings in each layer"},
          {"bound",
           {arg::choice("axis", {"x", "y", "z"}), arg::real("lo").or_word("lower"),
            arg::real("hi").or_word("upper")},
           "lay layers only between these"},
          {"pbc", {arg::yes_no().otherwise("no")}, "measure radii to the nearest image of the centre"},
          {"units",
           {arg::choice("unit", {"box", "lattice", "reduced"}).otherwise("lattice")},
           "reduced is in fractions of the box"}};
}

ChunkBins::ChunkBins(const Argument& style, const Arguments& arguments, const System& system)
    : is_reduced_(arguments["units"].is("reduced")), shells_are_periodic_(arguments["pbc"].yes()) {
  if (!is_reduced_) unit_ = system.distance_unit(arguments["units"].word());
  const int dimension = system.box.dimension;
  const bool is_round = style.name == "bin/sphere" || style.name == "bin/cylinder";
  discard_ = arguments.given("discard") ? arguments["discard"].word() : "mixed";
  if (is_round && (is_reduced_ || dimension == 2)) {
    fail("{} needs three dimensions, and units box or lattice", style.name);
  }

  if (style.name == "bin/sphere") {
    centre_ = times(unit_, style.vector());
    radial_axes_ = {1, 1, 1};
    add_shells(style, 3, unit_.x);
  } else if (style.name == "bin/cylinder") {
    const int axis = style.word()[0] - 'x';
    const std::array<int, 2> across{axis == 0 ? 1 : 0, axis == 2 ? 1 : 2};
    for (int k = 0; k < 2; ++k) {
      centre_[across[k]] = unit_[across[k]] * style.real(3 + k);
      radial_axes_[across[k]] = 1;
    }
    add_shells(style, 5, unit_[across[0]]);
    add_layers(style, 0, arguments, dimension);
  } else {
    for (std::size_t at = 0; at < style.words.size(); at += 3) add_layers(style, at, arguments, dimension);
  }
}

void ChunkBins::add_layers(const Argument& style, std::size_t at, const Arguments& arguments, int dimension) {
  Direction layers{style.word(at)[0] - 'x', style.word(at + 1)};
  if (layers.axis >= dimension) fail("a 2d simulation has no bins along z; use x or y");
  if (std::ranges::count(directions_, layers.axis, &Direction::axis) > 0) {
    fail("{} names the axis {} twice", style.name, style.word(at));
  }
  const double unit = unit_[layers.axis];
  layers.width = unit * style.real(at + 2);
  for (const Argument& bound : arguments.keywords()) {
    if (bound.name != "bound" || bound.word() != style.word(at)) continue;
    if (bound.word(1) != "lower") layers.low_bound = unit * bound.real(1);
    if (bound.word(2) != "upper") layers.high_bound = unit * bound.real(2);
  }
  directions_.push_back(layers);
}

void ChunkBins::add_shells(const Argument& style, std::size_t at, double unit) {
  if (style.real(at) >= style.real(at + 1)) fail("{}: rmin must be less than rmax", style.name);
  const int shells = style.small_integer(at + 2);
  directions_.push_back({.width = unit * (style.real(at + 1) - style.real(at)) / shells,
                         .first = unit * style.real(at),
                         .layers = shells});
}

void ChunkBins::lay_out(const Box& box) {
  double bins = 1;
  for (Direction& direction : directions_) {
    if (direction.axis >= 0) {
      const double low = direction.low_bound.value_or(is_reduced_ ? 0 : box.lo()[direction.axis]);
      const double high = direction.high_bound.value_or(is_reduced_ ? 1 : box.hi()[direction.axis]);
      if (low >= high) {
        fail("the bounds of the bins along {} are empty; put the lower one first", axis_name(direction.axis));
      }
      const std::string& word = direction.origin;
      const double origin = to_real(word)
                                ? unit_[direction.axis] * *to_real(word)
                                : (word == "lower" ? low : (word == "upper" ? high : (low + high) / 2));
      // The slack keeps rounding from adding a layer that is all but empty.
      constexpr double slack = 1e-9;
      const double below = std::floor((low - origin) / direction.width + slack);
      direction.first = origin + below * direction.width;
      direction.layers = static_cast<int>(
          std::clamp(std::ceil((high - origin) / direction.width - slack) - below, 1.0, 2e9));
    }
    bins *= direction.layers;
  }
  if (bins > most_chunks) {
    fail("there would be {:.3g} bins, and {:.3g} is the most; make them wider, or check their units", bins,
         most_chunks);
  }
}

void ChunkBins::keep(State& state) {
  for (Direction& direction : directions_) {
    State part = state[direction.axis < 0 ? "shells" : std::string{axis_name(direction.axis)}];
    part("first", direction.first);
    part("layers", direction.layers);
    part.require(direction.layers > 0, "layers");
  }
}

int ChunkBins::count() const {
  int bins = 1;
  for (const Direction& direction : directions_) bins *= direction.layers;
  return bins;
}

std::vector<int> ChunkBins::layers_of(int bin) const {
  std::vector<int> layers(directions_.size());
  for (std::size_t k = layers.size(); k-- > 0; bin /= directions_[k].layers) {
    layers[k] = bin % directions_[k].layers;
  }
  return layers;
}

std::vector<double> ChunkBins::centre_of(int bin) const {
  std::vector<double> centre;
  for (const int layer : layers_of(bin)) {
    centre.push_back(directions_[centre.size()].first + (layer + 0.5) * directions_[centre.size()].width);
  }
  return centre;
}

double ChunkBins::volume_of(int bin, const Box& box) const {
  const Direction& shells = directions_[0];
  if (shells.axis < 0) {
    const double inner = shells.first + layers_of(bin)[0] * shells.width;
    const double outer = inner + shells.width;
    if (directions_.size() == 1) return 4 * std::numbers::pi / 3 * (std::pow(outer, 3) - std::pow(inner, 3));
    return std::numbers::pi * (outer * outer - inner * inner) * directions_[1].width;
  }
  double volume = box.volume();
  for (const Direction& direction : directions_) {
    volume *= direction.width / (is_reduced_ ? 1 : box.lengths()[direction.axis]);
  }
  return volume;
}

double ChunkBins::coordinate_of(const Direction& direction, const Vec3& x, const Box& box) const {
  const int axis = direction.axis;
  if (axis >= 0) return is_reduced_ ? (x[axis] - box.lo()[axis]) / box.lengths()[axis] : x[axis];
  const Vec3 offset = times(radial_axes_, x - centre_);
  return norm(shells_are_periodic_ ? offset - box.shift(box.periods_in(offset)) : offset);
}

int ChunkBins::bin_of(const Vec3& x, const Box& box) const {
  int bin = 0;
  for (const Direction& direction : directions_) {
    const double layer =
        std::floor((coordinate_of(direction, x, box) - direction.first) * (1 / direction.width));
    if (layer < 0 || layer >= direction.layers) {
      const bool is_bounded = (layer < 0 ? direction.low_bound : direction.high_bound).has_value();
      if (discard_ == "yes" || (discard_ == "mixed" && is_bounded)) return -1;
    }
    bin = bin * direction.layers + static_cast<int>(std::clamp(layer, 0.0, direction.layers - 1.0));
  }
  return bin;
}

}  // namespace mote
