#include "method/body_choice.h"

#include "KOKKOS/totals.h"
#include "comm/ordinals.h"
#include "quantity/atom_values.h"

namespace mote {
namespace {

constexpr int held_in_plane = 0b011'100;  // the force along z, and the torques about x and y

/// The lowest label, as a total.
struct LowestLabel {
  std::int64_t value = std::numeric_limits<std::int64_t>::max();
  void merge(const LowestLabel& other) { value = std::min(value, other.value); }
};

}  // namespace

std::vector<Keyword> BodyChoice::keywords() {
  const std::vector<Parameter> flags{arg::word("M"), arg::yes_no("x"), arg::yes_no("y"), arg::yes_no("z")};
  return {{"single", {}, "the group is one body"},
          {"molecule", {}, "each of its molecules is one"},
          {"group",
           {arg::positive_int("N"), arg::word("group").repeated()},
           "its atoms in each of N groups are one"},
          {"custom", {arg::word("value")}, "its atoms with the same i_name or v_name are one"},
          {"force", flags, "whether these components act on the bodies M, such as 2*5"},
          {"torque", flags, "the same"}};
}

BodyChoice::BodyChoice(const Identity& fix, const Arguments& arguments, const Context& context)
    : context_(context), fix_(fix) {
  int styles = 0;
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "force" || keyword.name == "torque") switches_.push_back(keyword);
    if (std::ranges::count(split("single molecule group custom"), keyword.name) == 0) continue;
    style_ = keyword;
    ++styles;
  }
  if (styles != 1)
    fail("fix {} needs to know its bodies; give one of single, molecule, group and custom", fix.style);
  if (is_by_molecule()) static_cast<void>(context.system.required_molecule());
  if (style_.name != "group") return;
  if (style_.integer() != std::ssize(style_.words) - 1) {
    fail(
        "'group {}' is followed by {} groups; correct the number, and rename a group that has a keyword's "
        "name",
        style_.word(), style_.words.size() - 1);
  }
  groups_ = 0;
  for (const std::string& name : Words(style_.words).subspan(1))
    groups_ |= context.system.groups.find(name).bit;
}

std::optional<int> BodyChoice::listed_bodies() const {
  if (style_.name == "group") return style_.small_integer();
  return style_.name == "single" ? std::optional(1) : std::nullopt;
}

std::string BodyChoice::name_of(AtomId key) const {
  const std::int64_t label = BodyKey::label_of(key);
  if (style_.name == "single") return "the body of group " + fix_.group.name;
  if (style_.name == "group") return "the body of group " + style_.word(label);
  return fmt::format("the body {} {}", is_by_molecule() ? "of molecule" : "with the value", label);
}

std::vector<std::int64_t> BodyChoice::custom_labels() const {
  const std::string& name = style_.word();
  if (!name.starts_with("i_") && !name.starts_with("v_")) {
    fail("custom takes an integer of fix property/atom or a variable; give i_name or v_name, not '{}'", name);
  }
  Buffer<double> values;
  AtomValue(name, context_.quantities).evaluate(values, fix_.group.bit);
  std::vector<std::int64_t> labels;
  for (const double value : values.read())
    labels.push_back(std::abs(value) < 0x1p61 ? static_cast<std::int64_t>(value) : 0);
  return labels;
}

std::vector<AtomId> BodyChoice::keys_by_group() const {
  const Particles& atoms = context_.system.particles;
  const auto groups = atoms.groups.read();
  const auto id = atoms.id.read();
  std::vector<AtomId> keys(atoms.count(), BodyKey::none);
  for (int label = 1; label <= style_.integer(); ++label) {
    const GroupMask bit = context_.system.groups.find(style_.word(label)).bit;
    FirstAtom twice;
    for (int i = 0; i < atoms.count(); ++i) {
      if ((groups[i] & bit) == 0 || (groups[i] & fix_.group.bit) == 0) continue;
      if (std::exchange(keys[i], BodyKey::of(label)) != BodyKey::none) twice.merge({id[i]});
    }
    if (twice = context_.comm.merged(twice); twice.exists()) {
      fail("atom {} would be in two bodies, that of group {} and an earlier one; take it out of one group",
           twice.id, style_.word(label));
    }
  }
  return keys;
}

std::vector<AtomId> BodyChoice::keys() const {
  if (style_.name == "group") return keys_by_group();
  const System& system = context_.system;
  std::vector<std::int64_t> labels =
      style_.name == "custom" ? custom_labels() : std::vector<std::int64_t>(system.particles.count(), 1);
  if (is_by_molecule()) std::ranges::copy(system.molecule()->read(), labels.begin());
  const auto groups = system.particles.groups.read();
  for (std::size_t i = 0; i < labels.size(); ++i) {
    labels[i] = (groups[i] & fix_.group.bit) != 0 ? BodyKey::of(labels[i]) : BodyKey::none;
  }
  return labels;
}

int BodyChoice::number(const BodyTable& table, std::vector<std::int64_t>& numbers) const {
  const std::vector<RigidBody> bodies = table.copy();
  LowestLabel lowest;
  for (const RigidBody& body : bodies) {
    numbers.push_back(BodyKey::label_of(body.key));
    lowest.merge({numbers.back()});
  }
  if (const std::optional<int> listed = listed_bodies()) return *listed;

  lowest = context_.comm.merged(lowest);
  std::vector<std::int64_t> of_led;
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    if (bodies[k].is_led_here) of_led.push_back(numbers[k] - lowest.value);
  }
  const std::vector<std::int64_t> places = ordinals(context_.comm, of_led);
  std::vector<Largest<std::int64_t>> shared(bodies.size());
  for (std::size_t k = 0, led = 0; k < bodies.size(); ++k)
    shared[k].value = bodies[k].is_led_here ? places[led++] : 0;
  std::ranges::transform(table.merged(shared), numbers.begin(), &Largest<std::int64_t>::value);
  return static_cast<int>(context_.comm.sum(std::ssize(of_led)));
}

void BodyChoice::hold(BodyTable& table) const {
  std::vector<std::int64_t> numbers;
  const int count = switches_.empty() ? 0 : number(table, numbers);
  std::vector<RigidBody> bodies = table.copy();
  for (RigidBody& body : bodies) body.held = 0;
  for (const Argument& flags : switches_) {
    if (count == 0) break;
    const IndexRange range = IndexRange::parse(flags.word(), count, "body");
    const int shift = flags.name == "force" ? 0 : 3;
    int off = 0;
    for (int axis = 0; axis < 3; ++axis) off |= (*to_yes_no(flags.word(1 + axis)) ? 0 : 1) << axis;
    for (std::size_t k = 0; k < bodies.size(); ++k) {
      if (numbers[k] >= range.first && numbers[k] <= range.last)
        bodies[k].held = (bodies[k].held & ~(7 << shift)) | off << shift;
    }
  }
  for (RigidBody& body : bodies) body.held |= context_.system.box.dimension == 2 ? held_in_plane : 0;
  table.replace(bodies);
}

}  // namespace mote
