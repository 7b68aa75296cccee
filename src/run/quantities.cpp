#include "run/quantities.h"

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
  return forms.empty() ? "no global values" : listed(forms, "and");
}

}  // namespace

Provider& Quantities::provider(const Reference& reference) const {
  if (reference.kind == Reference::Kind::fix) return thermo.modify.fix(reference.id);
  return thermo.modify.compute(reference.id);
}

bool Quantities::check(const Reference& reference, Shape shape) {
  const std::size_t rank = reference.indices.size() + (shape == Shape::vector ? 1 : 0);
  if (reference.kind == Reference::Kind::variable) {
    variables_.require(reference.id);
    if (rank > 0) {
      fail("{} is a single number, but {} is used as a vector", reference.source(), reference.text());
    }
    return false;
  }

  const Offer& offer = provider(reference).offer();
  if (rank == 0 && offer.scalar) return offer.scalar_is_extensive;
  const std::optional<int> width = rank == 1 ? offer.vector_size : offer.array_columns;
  if (rank == 0 || rank > 2 || !width) {
    fail("{} is not the {} needed here: {} has {}", reference.text(),
         shape == Shape::scalar ? "single number" : "vector", reference.source(),
         forms_on_offer(reference, offer));
  }
  const int index = reference.indices.empty() ? 1 : reference.indices.back();
  if (*width > 0) check_index(reference, index, *width, rank == 1 ? "elements" : "columns");
  return offer.extensive[std::min<std::size_t>(index, offer.extensive.size()) - 1];
}

int Quantities::known_length(const Reference& reference) const {
  if (reference.kind == Reference::Kind::variable || !reference.indices.empty()) return 0;
  return provider(reference).offer().vector_size.value_or(0);
}

double Quantities::scalar(const Reference& reference) {
  check(reference, Shape::scalar);
  if (reference.kind == Reference::Kind::variable) return variables_.number(reference.id);
  Provider& source = provider(reference);
  if (reference.indices.empty()) return source.scalar();
  if (reference.indices.size() == 1) {
    const std::vector<double>& values = source.vector();
    check_index(reference, reference.indices[0], values.size(), "elements");
    return values[reference.indices[0] - 1];
  }
  const Table& table = source.array();
  check_index(reference, reference.indices[0], table.rows(), "rows");
  return table.at(reference.indices[0] - 1, reference.indices[1] - 1);
}

std::vector<double> Quantities::vector(const Reference& reference) {
  check(reference, Shape::vector);
  Provider& source = provider(reference);
  if (reference.indices.empty()) return source.vector();
  const Table& table = source.array();
  std::vector<double> column(table.rows());
  for (int row = 0; row < table.rows(); ++row) column[row] = table.at(row, reference.indices[0] - 1);
  return column;
}

std::vector<std::string> Quantities::expand_wildcards(Words words, Shape shape) const {
  std::vector<std::string> expanded;
  for (const std::string& word : words) {
    const std::size_t open = word.find('[');
    const bool has_wildcard = open != std::string::npos && word.find(']') == word.size() - 1 &&
                              word.find('*', open) != std::string::npos;
    const std::optional<Reference> whole =
        has_wildcard ? Reference::parse(word.substr(0, open)) : std::nullopt;
    if (!whole || whole->kind == Reference::Kind::variable) {
      expanded.push_back(word);
      continue;
    }
    const Offer& offer = provider(*whole).offer();
    const std::optional<int> count = shape == Shape::scalar ? offer.vector_size : offer.array_columns;
    if (!count) {
      fail("{} has nothing to expand here: {} has {}", word, whole->source(), forms_on_offer(*whole, offer));
    }
    const auto range =
        IndexRange::parse(word.substr(open + 1, word.size() - open - 2), *count, "index of " + whole->text());
    for (int index = range.first; index <= range.last; ++index) {
      expanded.push_back(fmt::format("{}[{}]", whole->text(), index));
    }
  }
  return expanded;
}

double Quantities::value_of(const Formula& term) {
  if (term.kind == Formula::Kind::call) {
    fail("mote has no function {}(); see doc/commands/variable.md for those it has", term.name);
  }
  if (std::optional<Reference> reference = Reference::parse(term.name)) {
    for (const Formula& operand : term.operands) {
      const double index = variables_.evaluate(operand);
      if (index < 1 || index > 2e9) {
        fail("the index {:g} of {} is out of range; indices count from 1", index, term.name);
      }
      reference->indices.push_back(static_cast<int>(index));
    }
    return scalar(*reference);
  }
  const ThermoKeyword* keyword = ThermoKeyword::find(term.name);
  if (!keyword || !term.operands.empty()) {
    fail("'{}' means nothing in a formula; {}", term.name,
         suggestion(term.name, ThermoKeyword::names(), fmt::format("a variable is written v_{}", term.name)));
  }
  return keyword->value(thermo);
}

}  // namespace mote
