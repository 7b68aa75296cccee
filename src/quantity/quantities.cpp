#include "quantity/quantities.h"

#include <cstdlib>

#include "core/version.h"
#include "quantity/atom_formula.h"
#include "quantity/formula_functions.h"
#include "system/atom_property.h"

namespace mote {
namespace {

void check_index(const Reference& reference, int index, std::size_t count, std::string_view what) {
  if (static_cast<std::size_t>(index) > count) {
    fail("{} is out of range: {} has {} {}", reference.text(), reference.source(), count, what);
  }
}

/// How the things that a provider does offer are written.
std::string forms_on_offer(const Reference& reference, const Offer& offer) {
  const std::string name = Reference{reference.kind, reference.id}.text();
  std::vector<std::string> forms;
  if (offer.scalar) forms.push_back("a number " + name);
  if (offer.vector_size) forms.push_back(fmt::format("a vector {}[i]", name));
  if (offer.array_columns) forms.push_back(fmt::format("an array {}[i][j]", name));
  if (offer.atom_columns) {
    forms.push_back(fmt::format("per-atom values {}{}, which compute reduce can sum", name,
                                offer.atom_columns > 0 ? "[column]" : ""));
  }
  if (offer.local_columns) {
    forms.push_back(fmt::format("local values {}{}, for compute reduce, fix ave/histo and dump local", name,
                                offer.local_columns > 0 ? "[column]" : ""));
  }
  return forms.empty() ? "no values" : listed(forms, "and");
}

/// The number of elements or columns that the last index of a reference counts; none if there is no such
/// thing.
std::optional<int> width_of(const Offer& offer, Quantities::Shape shape, std::size_t indices) {
  if (shape == Quantities::Shape::per_atom) {
    return offer.atom_columns && indices == (offer.atom_columns > 0 ? 1 : 0) ? offer.atom_columns
                                                                             : std::nullopt;
  }
  switch (indices + (shape == Quantities::Shape::vector ? 1 : 0)) {
    case 0: return offer.scalar ? std::optional(0) : std::nullopt;
    case 1: return offer.vector_size;
    case 2: return offer.array_columns;
    default: return std::nullopt;
  }
}

}  // namespace

Provider& Quantities::provider(const Reference& reference) const {
  if (reference.kind == Reference::Kind::fix) return thermo.modify.fix(reference.id);
  return thermo.modify.compute(reference.id);
}

Provider& Quantities::provider_to_read(const Reference& reference) const {
  if (reference.kind == Reference::Kind::fix) {
    const Traits& traits = thermo.modify.fix(reference.id).traits();
    if (traits.is_previewed()) thermo.preview.before_reading_fix_totals();
  }
  return provider(reference);
}

Offer Quantities::offer_of(const Reference& reference) const {
  if (reference.kind != Reference::Kind::variable) return provider(reference).offer();
  switch (variables_[reference.id].style) {
    case Variable::Style::vector: return {.vector_size = 0};
    case Variable::Style::atom:
    case Variable::Style::atomfile: return {.atom_columns = 0};
    default: return {.scalar = true};
  }
}

bool Quantities::has_per_atom(const Reference& reference) const {
  return offer_of(reference).atom_columns.has_value();
}
int Quantities::atom_columns(const Reference& reference) const {
  return offer_of(reference).atom_columns.value_or(0);
}

bool Quantities::has_global(const Reference& reference, std::size_t indices) const {
  return width_of(offer_of(reference), Shape::scalar, indices).has_value();
}

int Quantities::known_length(const Reference& reference) const {
  return reference.indices.empty() ? offer_of(reference).vector_size.value_or(0)
                                   : offer_of(reference).array_rows;
}

bool Quantities::check(const Reference& reference, Shape shape) {
  const Offer offer = offer_of(reference);
  const std::size_t indices = reference.indices.size();
  // A variable's single number serves every atom.
  if (shape == Shape::per_atom && reference.kind == Reference::Kind::variable && offer.scalar &&
      indices == 0) {
    return false;
  }

  const std::optional<int> width = width_of(offer, shape, indices);
  if (!width) {
    constexpr std::array<std::string_view, 3> needed{"single number", "vector", "value for each atom"};
    fail("{} is not the {} needed here: {} has {}", reference.text(), needed[static_cast<int>(shape)],
         reference.source(), forms_on_offer(reference, offer));
  }
  const int index = indices == 0 ? 1 : reference.indices.back();
  if (*width > 0) {
    check_index(reference, index, *width, shape == Shape::scalar && indices == 1 ? "elements" : "columns");
  }
  if (shape == Shape::scalar && indices == 0) return offer.scalar_is_extensive;
  return offer.extensive[std::min<std::size_t>(index, offer.extensive.size()) - 1];
}

double Quantities::scalar(const Reference& reference, Missing missing) {
  check(reference, Shape::scalar);
  const bool is_variable = reference.kind == Reference::Kind::variable;
  if (reference.indices.empty()) {
    return is_variable ? variables_.number(reference.id) : provider_to_read(reference).scalar();
  }

  const int row = reference.indices[0];
  if (reference.kind == Reference::Kind::fix) {
    const Offer& offer = provider(reference).offer();
    if ((reference.indices.size() == 1 ? *offer.vector_size : offer.array_rows) == 0) missing = Missing::zero;
  }
  const auto has_row = [&](std::size_t rows) {
    if (missing == Missing::error) {
      check_index(reference, row, rows, reference.indices.size() == 1 ? "elements" : "rows");
    }
    return static_cast<std::size_t>(row) <= rows;
  };
  const auto element_of = [&](const std::vector<double>& values) {
    return has_row(values.size()) ? values[row - 1] : 0;
  };
  if (is_variable) return element_of(variables_.vector(reference.id));
  if (reference.indices.size() == 1) return element_of(provider_to_read(reference).vector());
  const Table& table = provider_to_read(reference).array();
  return has_row(table.rows()) ? table.at(row - 1, reference.indices[1] - 1) : 0;
}

std::vector<double> Quantities::vector(const Reference& reference) {
  check(reference, Shape::vector);
  if (reference.kind == Reference::Kind::variable) return variables_.vector(reference.id);
  Provider& source = provider_to_read(reference);
  if (reference.indices.empty()) {
    const std::vector<double>& values = source.vector();
    return values.empty() ? std::vector<double>(source.awaited_rows()) : values;
  }
  const Table& table = source.array();
  if (table.rows() == 0) return std::vector<double>(source.awaited_rows());
  std::vector<double> column(table.rows());
  for (int row = 0; row < table.rows(); ++row) column[row] = table.at(row, reference.indices[0] - 1);
  return column;
}

Rows<const double> Quantities::per_atom(const Reference& reference) {
  check(reference, Shape::per_atom);
  return provider(reference).per_atom(reference.indices.empty() ? 0 : reference.indices[0] - 1);
}

std::vector<std::string> Quantities::expand_wildcards(Words words, Shape shape) const {
  std::vector<std::string> expanded;
  for (const std::string& word : words) {
    const std::size_t open = word.find('[');
    const bool has_wildcard = open != std::string::npos && word.find(']') == word.size() - 1 &&
                              word.find('*', open) != std::string::npos;
    const std::optional<Reference> whole =
        has_wildcard ? Reference::parse(word.substr(0, open)) : std::nullopt;
    if (!whole) {
      expanded.push_back(word);
      continue;
    }
    const Offer offer = offer_of(*whole);
    int count = width_of(offer, shape, 1).value_or(0);
    if (whole->kind == Reference::Kind::variable && offer.vector_size) {
      count = static_cast<int>(variables_.vector(whole->id).size());
    }
    if (count == 0) {
      fail("{} has nothing to expand here: {} has {}", word, whole->source(), forms_on_offer(*whole, offer));
    }
    const auto range =
        IndexRange::parse(word.substr(open + 1, word.size() - open - 2), count, "index of " + whole->text());
    for (int index = range.first; index <= range.last; ++index) {
      expanded.push_back(fmt::format("{}[{}]", whole->text(), index));
    }
  }
  return expanded;
}

Reference Quantities::reference_in(const Formula& term) const {
  Reference reference = Reference::require(term.name);
  for (const Formula& operand : term.operands) {
    const double index = variables_.evaluate(operand);
    if (index < 1 || index > 2e9) {
      fail("the index {:g} of {} is out of range; indices count from 1", index, term.name);
    }
    reference.indices.push_back(static_cast<int>(index));
  }
  return reference;
}

RandomDraw Quantities::random_draw(const Formula& call) {
  call.require_arguments(3);
  const double seed = variables_.evaluate(call.operands[2]);
  if (seed < 1 || seed > 0x1p53) fail("the seed of {}() must be an integer > 0, not {:g}", call.name, seed);
  const std::string& variable = variables_.in_evaluation();
  const bool follows_step = (system().clock.running || is_peeking_) && !variable.empty();
  const NoiseStream stream(static_cast<std::int64_t>(seed), Purpose::formula,
                           fmt::format("{} {} {}", variable, call.position, follows_step));
  return {stream.at(follows_step ? system().clock.noise_tick() : variables_.next_draw()),
          call.name == "normal"};
}

FunctionInput Quantities::input_of(std::string_view function) const {
  return is_group_function(function) || is_mask_function(function) ? FunctionInput::names
                                                                   : special_function_input(function);
}

double Quantities::value_of(const Formula& term) {
  if (term.kind == Formula::Kind::call) {
    for (const auto family : {group_function, time_function, special_function}) {
      if (const std::optional<double> value = family(term, *this)) return *value;
    }
    if (term.name.ends_with("mask")) {
      fail("{}() has a value for each atom; use it in a variable of style atom", term.name);
    }
    fail("mote has no function {}() that gives a number; doc/commands/variable.md lists those it has",
         term.name);
  }
  if (AtomFormula atoms(*this); atoms.picks_atom(term)) return atoms.value_of_atom(term);
  if (Reference::parse(term.name)) return scalar(reference_in(term));
  if (term.name == "version") return lammps_version_followed;

  const ThermoKeyword* keyword = ThermoKeyword::find(term.name);
  if (keyword && term.operands.empty()) return keyword->value(thermo);
  if (AtomProperty::named(term.name, system())) {
    fail(
        "'{0}' has a value for each atom; use a variable of style atom, or pick one atom with {0}[ID]; a "
        "variable is written v_{0}",
        term.name);
  }
  fail("'{}' means nothing in a formula; {}", term.name,
       suggestion(term.name, ThermoKeyword::names(), fmt::format("a variable is written v_{}", term.name)));
}

std::optional<std::vector<double>> Quantities::vector_of(const Formula& term) {
  if (term.kind == Formula::Kind::call) {
    if (term.name != "sort" && term.name != "rsort") return std::nullopt;
    std::vector<double> values = vector_argument(term, *this);
    std::ranges::sort(values);
    if (term.name == "rsort") std::ranges::reverse(values);
    return values;
  }
  const std::optional<Reference> reference = Reference::parse(term.name);
  if (!reference || !width_of(offer_of(*reference), Shape::vector, term.operands.size())) return std::nullopt;
  return vector(reference_in(term));
}

std::string Quantities::environment(const std::string& name) {
  const char* const value = std::getenv(name.c_str());
  return comm().broadcast(value ? value : "");
}

}  // namespace mote
