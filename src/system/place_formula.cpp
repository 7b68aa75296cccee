#include "system/place_formula.h"

namespace mote {

void PlaceFormula::Instruction::keep(State& state) {
  state("kind", kind);
  state("number", number);
  state("operation", operation);
  state("first", first);
  state("count", count);
}

PlaceFormula::Kernel PlaceFormula::OnDevice::load(const PlaceFormula& formula) {
  return {instructions_.assign(formula.instructions_), regions_.assign(formula.regions_)};
}

void PlaceFormula::add(const Instruction& instruction) {
  depth_ += instruction.kind == Instruction::Kind::operation ? 1 - instruction.count : 1;
  if (depth_ > deepest) fail("a formula of x, y and z may nest {} deep; simplify it", deepest);
  instructions_.push_back(instruction);
}

void PlaceFormula::add_region(const Region& region) {
  add({.kind = Instruction::Kind::region,
       .first = static_cast<int>(regions_.size()),
       .count = static_cast<int>(region.terms().size())});
  regions_.insert(regions_.end(), region.terms().begin(), region.terms().end());
}

std::optional<double> PlaceFormula::constant() const {
  if (instructions_.size() > 1 || instructions_[0].kind != Instruction::Kind::number) return std::nullopt;
  return instructions_[0].number;
}

bool PlaceFormula::operator==(const PlaceFormula& other) const {
  return instructions_ == other.instructions_ &&
         std::ranges::equal(regions_, other.regions_, {}, &RegionTerm::text, &RegionTerm::text);
}

void PlaceFormula::keep(State& state) {
  state("instructions", instructions_);
  state("regions", regions_);
  if (!state.loads()) return;
  depth_ = 0;
  for (const Instruction& next : std::exchange(instructions_, {})) {
    const bool is_operation = next.kind == Instruction::Kind::operation;
    const auto most = next.kind == Instruction::Kind::region ? std::ssize(regions_)
                                                             : (is_operation ? std::min(depth_, 3) : 2);
    state.require(next.first >= 0 && next.count >= (is_operation ? 1 : 0) && next.count <= most - next.first,
                  "instructions");
    add(next);
  }
  state.require(depth_ == 1, "instructions");
}

}  // namespace mote
