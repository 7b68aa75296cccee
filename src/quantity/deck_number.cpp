#include "quantity/deck_number.h"

namespace mote {

DeckNumber::DeckNumber(const std::string& word, Quantities& quantities, double unit)
    : quantities_(&quantities), unit_(unit), constant_(to_real(word)), variable_(Reference::parse(word)) {}

void DeckNumber::check(Quantities::Shape shape) const {
  if (variable_) quantities_->check(*variable_, shape);
}

double DeckNumber::value() const {
  return unit_ * (variable_ ? quantities_->scalar(*variable_) : constant_.value_or(0));
}

void DeckNumber::settle_rows() const {
  if (variable_) AtomFormula(*quantities_).settle_rows_for(*variable_);
}

AtomNumbers DeckNumber::for_atoms(GroupMask group) {
  if (!varies_by_atom()) return {value()};
  AtomValue(variable_->text(), *quantities_).evaluate(values_, group);
  const Rows<double> values = values_.view();
  const double unit = unit_;
  if (unit != 1) {
    for_each("scale values", static_cast<int>(values.size()), KOKKOS_LAMBDA(int i) { values[i] *= unit; });
  }
  return {0, values.data()};
}

PlaceFormula DeckNumber::for_places() const {
  if (varies_by_atom()) return AtomFormula(*quantities_).frozen(*variable_);
  return PlaceFormula(variable_ ? quantities_->scalar(*variable_) : constant_.value_or(0));
}

DeckVector::DeckVector(const Arguments& arguments, std::string_view prefix, Quantities& quantities,
                       const Vec3& unit)
    : atoms_(quantities.system().particles) {
  for (int axis = 0; axis < 3; ++axis) {
    components_.emplace_back(arguments[fmt::format("{}{}", prefix, axis_name(axis))].word(), quantities,
                             unit[axis]);
  }
}

Vec3 DeckVector::given_axes() const {
  Vec3 axes;
  for (int axis = 0; axis < 3; ++axis) axes[axis] = components_[axis].is_null() ? 0 : 1;
  return axes;
}

void DeckVector::check(Quantities::Shape shape) const {
  for (const DeckNumber& component : components_) component.check(shape);
}

DeckVector::OfAtoms DeckVector::for_atoms(GroupMask group) {
  for (const DeckNumber& component : components_) component.settle_rows();
  return {
      {components_[0].for_atoms(group), components_[1].for_atoms(group), components_[2].for_atoms(group)}};
}

std::vector<Vec3> DeckVector::on_host(GroupMask group) {
  const OfAtoms vectors = for_atoms(group);
  Buffer<Vec3> buffer;
  const Rows<Vec3> each = buffer.prepare(atoms_.count());
  for_each("gather vectors", atoms_.count(), KOKKOS_LAMBDA(int i) { each[i] = vectors[i]; });
  return buffer.copy_to_vector();
}

TargetTemperature::TargetTemperature(const std::string& start, const std::string& stop,
                                     Quantities& quantities)
    : clock_(quantities.system().clock), start_(start, quantities), stop_(stop, quantities), text_(start) {
  if (start_.is_variable()) return;
  if (stop_.is_variable()) {
    fail("Tstop can be a variable only if Tstart is, which then sets the temperature alone");
  }
  text_ = start_.value() == stop_.value() ? fmt::format("{:g}", start_.value())
                                          : fmt::format("{:g} to {:g}", start_.value(), stop_.value());
}

double TargetTemperature::value() const {
  if (!start_.is_variable()) return std::max(clock_.ramp(start_.value(), stop_.value()), 0.0);
  const double temperature = start_.value();
  if (temperature < 0) {
    fail("{} is {:g}, and a temperature cannot be negative; check its formula", text_, temperature);
  }
  return temperature;
}

}  // namespace mote
