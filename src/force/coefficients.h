#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "deck/syntax.h"

namespace mote {

/// The numbers of one pair_coeff, bond_coeff or angle_coeff line, by the names that the style declared.
/// Copies share them until one is changed, since a line with ranges can stand for millions of pairs.
class Coefficients {
 public:
  Coefficients(std::initializer_list<std::pair<std::string, double>> values = {})
      : values_(values.size() == 0 ? nullptr : std::make_shared<Values>(Values{values})) {}

  Coefficients(const Coefficients& other);
  Coefficients& operator=(const Coefficients& other) { return *this = Coefficients(other); }
  Coefficients(Coefficients&&) noexcept = default;
  Coefficients& operator=(Coefficients&&) noexcept = default;
  ~Coefficients() = default;

  /// Takes the real parameters that were given or have a default, and a seed.
  Coefficients(const Syntax& syntax, const Arguments& arguments);

  double operator[](std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const;
  void set(const std::string& name, double value);

  /// For fix adapt, whose names may differ in letter case.
  double& adjustable(std::string_view name);

  /// Adds those of `defaults` that are missing here.
  void complete_with(const Coefficients& defaults);

  /// The values in the order of `syntax`, with all their digits, each after a space.
  [[nodiscard]] std::string text(const Syntax& syntax, bool with_optional) const;

  bool operator==(const Coefficients& other) const {
    return values_ == other.values_ || list() == other.list();
  }
  void erase(std::string_view name);
  void keep(State& state);

 private:
  using List = std::vector<std::pair<std::string, double>>;
  struct Values {
    List list;
    bool is_adjusted = false;  ///< someone writes to it through a reference, so it is never shared
  };

  [[nodiscard]] const List& list() const;
  List& own_list();

  std::shared_ptr<Values> values_;
};

/// For the coefficients by type, or by pair of types. A line with ranges gives many the same, which are kept
/// once.
template <class Key>
void keep_coefficients(State& state, std::map<Key, Coefficients>& given) {
  constexpr std::size_t types_in_key = std::is_same_v<Key, int> ? 1 : 2;
  std::vector<Coefficients> sets;
  std::vector<int> uses;  // the types, then the index of their set
  for (const auto& [key, coefficients] : given) {
    if (sets.empty() || sets.back() != coefficients) sets.push_back(coefficients);
    if constexpr (types_in_key == 1) {
      uses.push_back(key);
    } else {
      uses.insert(uses.end(), {key.first, key.second});
    }
    uses.push_back(static_cast<int>(sets.size()) - 1);
  }
  state("sets", sets);
  state("uses", uses);
  for (std::size_t last = types_in_key; last < uses.size() && state.loads(); last += types_in_key + 1) {
    state.require(uses[last] >= 0 && uses[last] < std::ssize(sets), "uses");
    if constexpr (types_in_key == 1) {
      given[uses[last - 1]] = sets[uses[last]];
    } else {
      given[{uses[last - 2], uses[last - 1]}] = sets[uses[last]];
    }
  }
}

}  // namespace mote
