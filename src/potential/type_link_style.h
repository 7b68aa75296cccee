#pragma once

#include <map>

#include "force/coefficients.h"
#include "force/force_styles.h"

namespace mote {

/// The coefficients that a line repeats as often as its last other one says, as K1 n1 K2 n2 for m = 2.
struct RepeatedTerms {
  std::vector<Parameter> parameters;  ///< of one term, without its number

  /// What stands for them in the help.
  [[nodiscard]] Parameter placeholder() const;
};

/// The bytes of some structs, as a table.
template <class Entry>
std::vector<double> as_table(std::span<const Entry> entries) {
  static_assert(sizeof(Entry) % 16 == 0, "for simd::gather_struct()");
  std::vector<double> table(entries.size_bytes() / sizeof(double));
  std::memcpy(table.data(), entries.data(), entries.size_bytes());
  return table;
}

/// For a bond whose potential ends at some length.
inline BondLimits breaking_at(double length) { return {length, length, length}; }

/// The bookkeeping of a bonded style with a set of coefficients for each type.
class TypeLinkStyle : public BondedStyle {
 public:
  TypeLinkStyle(Typed kind, StyleOrigin origin, RepeatedTerms terms = {})
      : kind_(name_of(kind)), origin_(std::move(origin)), terms_(std::move(terms)) {}

  void set_coefficients(IndexRange types, Words values) override;
  void keep(State& state) override { keep_coefficients(state, given_); }
  std::vector<double*> adjustable(std::string_view name, IndexRange types) override;
  [[nodiscard]] double rest_length(int type) const override;
  [[nodiscard]] std::vector<std::string> data_lines(int types) const override;

 protected:
  [[nodiscard]] const StyleOrigin& origin() const { return origin_; }
  [[nodiscard]] std::map<int, Coefficients>& given() { return given_; }

  /// Fails if the deck has given none.
  [[nodiscard]] const Coefficients& coefficients_of(int type) const;

  /// Parses the words after the type, for a style without repeated terms.
  [[nodiscard]] Arguments parse(Words values) const { return origin_.coefficients.parse(subject(), values); }

  /// Makes the tables of the covered types. Returns their coefficients with what the kernel needs beyond
  /// them: "clamps", "Boltzmann constant", "table address", and "table size" in bytes.
  std::map<int, Coefficients> complete_coefficients(const LinkSetting& setting);

  /// The numbers that a kernel needs for one type, if there may be any number of them.
  [[nodiscard]] virtual std::vector<double> table_for(int /*type*/) const { return {}; }

  [[nodiscard]] CoveredTypes covered() const { return {covered_.view()}; }

 private:
  [[nodiscard]] std::string subject() const { return fmt::format("{}_coeff for {}", kind_, origin_.name); }

  /// With the parameters of so many terms in the place of their placeholder.
  [[nodiscard]] Syntax syntax_with(std::size_t terms) const;
  [[nodiscard]] const Parameter& count_of_terms() const {
    return origin_.coefficients.parameters().end()[-2];
  }

  std::string_view kind_;
  StyleOrigin origin_;
  RepeatedTerms terms_;
  std::map<int, Coefficients> given_;
  Buffer<double> tables_;
  Buffer<char> covered_;
};

}  // namespace mote
