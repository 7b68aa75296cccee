#include "quantity/readings.h"

#include <fmt/ranges.h>

#include "quantity/atom_values.h"

namespace mote {
namespace {

/// A sum of hashes, which is free of order.
struct AtomDigest {
  std::uint64_t value = 0;

  MOTE_INLINE void add(AtomId id, double number) {
    const std::uint64_t bits = ::fabs(number) > 0 ? bits_of(number) : 0;  // zeros and NaNs have several forms
    value += mixed(mixed(static_cast<std::uint64_t>(id)) ^ bits);
  }
  MOTE_INLINE void merge(const AtomDigest& other) { value += other.value; }

 private:
  MOTE_INLINE static std::uint64_t mixed(std::uint64_t bits) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 32U)) * golden_ratio;
    return bits;
  }
};

AtomDigest digest_of(const ThermalMotion& thermal, const Particles& atoms) {
  const Rows<const AtomId> id = atoms.id.view();
  return reduce<AtomDigest>(
      "digest of a bias", atoms.count(), KOKKOS_LAMBDA(int i, AtomDigest& digest) {
        for (int axis = 0; axis < 3; ++axis) {
          digest.add(id[i], thermal.velocity(i)[axis]);
          digest.add(-id[i], (axis + 1) * thermal.axes_of(i)[axis]);
        }
      });
}

AtomDigest digest_of(const Rows<const double>& values, const Particles& atoms) {
  const Rows<const AtomId> id = atoms.id.view();
  return reduce<AtomDigest>(
      "digest of values", atoms.count(),
      KOKKOS_LAMBDA(int i, AtomDigest& digest) { digest.add(id[i], values[i]); });
}

AtomDigest digest_of(GroupMask group, const Particles& atoms) {
  const Rows<const AtomId> id = atoms.id.view();
  const Rows<const GroupMask> groups = atoms.groups.view();
  return reduce<AtomDigest>(
      "digest of a group", atoms.count(),
      KOKKOS_LAMBDA(int i, AtomDigest& digest) { digest.add(id[i], (groups[i] & group) != 0); });
}

}  // namespace

void Readings::attempt(const std::function<void()>& read) {
  const Quantities::Peek peek(quantities_);
  try {
    read();
  } catch (const Error&) {
    text_ += " unreadable";  // it is for the fix that needs it to say why
  }
}

void Readings::add_references(Words words) {
  for (const std::string& word : words) {
    attempt([&] {
      const std::optional<Reference> reference = Reference::parse(word);
      if (!reference) return;
      if (quantities_.has_global(*reference, reference->indices.size())) {
        text_ += fmt::format(" {}", quantities_.scalar(*reference));
      } else if (quantities_.has_per_atom(*reference)) {
        Buffer<double> buffer;
        const Rows<const double> values = AtomValue(word, quantities_).evaluate(buffer, 0);
        text_ += fmt::format(
            " {}", quantities_.comm().merged(digest_of(values, quantities_.system().particles)).value);
      } else {
        text_ += fmt::format(" {}", quantities_.vector(*reference));
      }
    });
  }
}

void Readings::add_group(const std::string& name) {
  attempt([&] {
    const System& system = quantities_.system();
    text_ += fmt::format(
        " {}", quantities_.comm().merged(digest_of(system.groups.find(name).bit, system.particles)).value);
  });
}

void Readings::add_compute(const std::string& id) {
  attempt([&] {
    Compute& compute = quantities_.thermo.modify.compute(id);
    if (compute.offer().scalar) text_ += fmt::format(" {}", compute.scalar());
    if (auto* const temperature = dynamic_cast<Temperature*>(&compute)) {
      const AtomDigest own = digest_of(temperature->thermal_motion(), quantities_.system().particles);
      text_ += fmt::format(" {} {}", temperature->freedoms(), quantities_.comm().merged(own).value);
    }
  });
}

}  // namespace mote
