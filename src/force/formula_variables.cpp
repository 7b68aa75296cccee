#include "force/formula_variables.h"

#include "force/bonded_forces.h"
#include "force/coefficient_jump.h"
#include "force/force_field.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

// It comes first, so that the others are prepared with its values.
const bool formula_variables_registered = term_kinds().add(
    "variables", {0, Timers::other,
                  [](const TermContext& context) { return std::make_unique<FormulaVariables>(context); }});

}  // namespace

VariableValues values_of(const std::set<std::string>& names, Variables& variables) {
  VariableValues values;
  for (const std::string& name : names) {
    if (!variables.has(name)) {
      fail("a lepton formula refers to v_{0}, and there is no such variable; add 'variable {0} equal ...'",
           name);
    }
    values[name] = variables.number(name);
  }
  return values;
}

FormulaVariables& FormulaVariables::of(const ForceField& forces) {
  return forces.term<FormulaVariables>("variables");
}

std::vector<VariableReader*> FormulaVariables::readers() const {
  std::vector<VariableReader*> all;
  if (const auto& pair = PairForces::of(forces_).chosen.style) {
    for (PairStyle* part : pair->parts_named("")) all.push_back(dynamic_cast<VariableReader*>(part));
  }
  for (const Typed kind : link_kinds) {
    for (const Chosen<BondedStyle>* part : BondedForces::of(forces_, kind).parts()) {
      all.push_back(dynamic_cast<VariableReader*>(part->style.get()));
    }
  }
  std::erase(all, nullptr);
  return all;
}

std::set<std::string> FormulaVariables::names() const {
  std::set<std::string> all;
  for (const VariableReader* reader : readers()) all.merge(reader->variables_read());
  return all;
}

// The present values tell whether the last run's forces still hold. They are never loaded.
void FormulaVariables::keep_definition(State& state) {
  if (state.loads()) return;
  std::set<std::string> defined = names();
  std::erase_if(defined, [&](const std::string& name) { return !variables_->has(name); });
  VariableValues present = values_of(defined, *variables_);
  if (!present.empty()) state("variables", present);
}

void FormulaVariables::keep_choices(State& state) {
  if (state.loads()) values_.clear();
  if (state.loads() ? state.has("variables") : !values_.empty()) state("variables", values_);
}

void FormulaVariables::prepare(ListDemand& /*demand*/) {
  for (VariableReader* reader : readers()) reader->variable_values = values_;
}

bool FormulaVariables::adapt() {
  if (values_.empty()) return false;
  const VariableValues before = std::exchange(values_, values_of(names(), *variables_));
  for (const auto& [name, old] : before) {
    if (is_jump(old, values_[name])) forces_.passes().hasten_survey();
  }
  return values_ != before;
}

}  // namespace mote
