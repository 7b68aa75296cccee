"""The cells of the composition matrix: their decks, and the exact values of what these measure."""

import itertools
import math
import random
from dataclasses import dataclass

KT = 1.3
MASS = 1.7
DT = 0.01
STIFFNESS = 40.0  # of a dimer's spring, which has no rest length
ROD = 0.4  # the length of a dimer that is rigid or constrained
FRICTION = 100.0  # of overdamped atoms
WALL_STRENGTH = 30.0
WALL_RANGE = 1.0
FLOW = 0.8
BLOCKS = 20
BATH = f"langevin {KT} {KT} 0.05 $(v_seed+1) zero yes"


@dataclass(frozen=True)
class Integrator:
    words: str
    heats: bool = False
    is_overdamped: bool = False
    has_piston: bool = False
    atom_style: str = ""
    is_costly: bool = False
    has_rods: bool = False  # the dimers that it moves, in place of springs
    constraint: str = ""


NOSE_HOOVER = f"temp {KT} {KT} 0.3"
EDGES = "z $P $P 0.5"
PISTON = f"npt/langevin {KT} {KT} $P $P $(v_seed+2) direction yz"
ANDERSEN = "piston $(0.1*v_P/vol) gammav $(0.4*v_P/vol)"
MTK = "barostat mtk piston $(0.4*v_P*vol) gammav $(1.6*v_P*vol)"
BODIES = "custom v_dimer"
SPHERES = f"{KT} ${{seed}} radius 1e-3 viscosity {FRICTION / (6 * math.pi * 1e-3)}"
INTEGRATORS = {
    "nve": Integrator("nve"),
    "nve/limit": Integrator("nve/limit 1"),
    "nve/sphere": Integrator("nve/sphere", atom_style="sphere"),
    "nve/asphere": Integrator("nve/asphere", atom_style="ellipsoid"),
    "nvt": Integrator(f"nvt {NOSE_HOOVER}", heats=True),
    "npt": Integrator(f"npt {NOSE_HOOVER} {EDGES}", heats=True, has_piston=True),
    "nph": Integrator(f"nph ptemp {KT} {EDGES}", has_piston=True),
    "nph, couple yz": Integrator(f"nph ptemp {KT} {EDGES} y $P $P 0.5 couple yz", has_piston=True),
    "npt/langevin": Integrator(f"{PISTON} gamma0 10 {ANDERSEN}", heats=True, has_piston=True),
    "npt/langevin, mtk": Integrator(f"{PISTON} gamma0 10 {MTK}", heats=True, has_piston=True),
    "npt/langevin, gamma0 0": Integrator(f"{PISTON} gamma0 0 {ANDERSEN}", has_piston=True),
    "brownian": Integrator(f"brownian {KT} ${{seed}} gamma_t {FRICTION}", True, True),
    "brownian/sphere": Integrator(
        f"brownian/sphere {KT} ${{seed}} gamma_t {FRICTION}", True, True, atom_style="sphere dipole"
    ),
    "brownian/asphere": Integrator(
        f"brownian/asphere {KT} ${{seed}} gamma_t_eigen {FRICTION} {FRICTION} {FRICTION}",
        True,
        True,
        atom_style="ellipsoid",
    ),
    "brownian/hi": Integrator(f"brownian/hi {SPHERES}", True, True, is_costly=True),
    "stokesian": Integrator(f"stokesian {SPHERES} method ft", True, True, is_costly=True),
    "rigid": Integrator(f"rigid {BODIES}", has_rods=True),
    "rigid, langevin": Integrator(
        f"rigid/nve {BODIES} langevin {KT} {KT} 0.05 ${{seed}}", heats=True, has_rods=True
    ),
    "rigid/nvt": Integrator(f"rigid/nvt {BODIES} {NOSE_HOOVER}", heats=True, has_rods=True),
    "rigid/npt": Integrator(
        f"rigid/npt {BODIES} {NOSE_HOOVER} {EDGES}", heats=True, has_piston=True, has_rods=True
    ),
    "rigid/nph": Integrator(f"rigid/nph {BODIES} {EDGES}", has_piston=True, has_rods=True),
    "nve, shake": Integrator("nve", has_rods=True, constraint="shake"),
    "nve, rattle": Integrator("nve", has_rods=True, constraint="rattle"),
    "nvt, shake": Integrator(f"nvt {NOSE_HOOVER}", heats=True, has_rods=True, constraint="shake"),
    "nph, shake": Integrator(f"nph ptemp {KT} {EDGES}", has_piston=True, has_rods=True, constraint="shake"),
}
THERMOSTATS = {
    "none": "",
    "langevin": BATH,
    "gjf": f"gjf {KT} {KT} 0.05 $(v_seed+3) zero yes",
    "temp/csvr": f"temp/csvr {KT} {KT} 0.1 $(v_seed+3)",
    "temp/berendsen": f"temp/berendsen {KT} {KT} 0.1",
    "temp/rescale": f"temp/rescale 3 {KT} {KT} 0 0.5",
    "dpd/tstat": "",
    "lb/fluid": f"lb/fluid 1 9 3 dx 1 gamma 30 noise {KT} $(v_seed+3)",
}
SCALING = (
    "nvt",
    "npt",
    "rigid/nvt",
    "rigid/npt",
    "nvt, shake",
    "temp/csvr",
    "temp/berendsen",
    "temp/rescale",
)
ADDITIONS = {
    "nothing": "",
    "wall/reflect": "wall/reflect xlo EDGE xhi EDGE",
    "wall/harmonic": "wall/harmonic "
    + " ".join(f"{side} EDGE {WALL_STRENGTH} 1 {WALL_RANGE}" for side in ("xlo", "xhi")),
    "temp/com": "",
    "temp/partial": "",
    "a dynamic group": "",
    "nph on other atoms": INTEGRATORS["nph"].words,
    "npt/langevin on other atoms": INTEGRATORS["npt/langevin, gamma0 0"].words,
}
SHAPES = {"sphere": "diameter 1", "ellipsoid": "shape 1 1 2", "sphere dipole": "diameter 1 dipole 1 0 0"}


@dataclass(frozen=True)
class Observable:
    formula: str
    exact: float


@dataclass(frozen=True)
class Cell:
    """Half a of the atoms has the integrator. The thermostat acts on those atoms, or else on half b."""

    integrator: str
    thermostat: str
    addition: str
    is_disjoint: bool
    has_wells: bool

    @property
    def name(self) -> str:
        layout = ("disjoint" if self.is_disjoint else "same", "wells" if self.has_wells else "gas")
        words = "-".join((self.integrator, self.thermostat, self.addition, *layout))
        return words.translate(str.maketrans("/ ", "__", ","))

    @property
    def mover(self) -> Integrator:
        return INTEGRATORS[self.integrator]

    @property
    def adds_piston(self) -> bool:
        return self.addition.endswith("other atoms")

    @property
    def has_piston(self) -> bool:
        return self.mover.has_piston or self.adds_piston

    @property
    def has_flow(self) -> bool:
        return self.addition == "temp/com" and not self.has_piston and not self.mover.is_costly

    @property
    def atoms(self) -> int:
        return 12 if self.mover.is_costly else 400

    @property
    def edges(self) -> tuple[int, int, int]:
        return (3, 2, 2) if self.mover.is_costly else (4, 10, 10)

    def has_rods_in(self, group: str) -> bool:
        return self.mover.has_rods and group != "b"

    def can_be_written(self) -> bool:
        if self.mover.has_rods and not self.has_wells:
            return False
        if self.thermostat == "none" and (self.is_disjoint or not self.mover.heats):
            return False
        if self.addition == "a dynamic group":
            # Of a few atoms, there would often be none in it to scale.
            return bool(THERMOSTATS[self.thermostat]) and not (
                self.mover.is_costly and self.thermostat in SCALING
            )
        return not (self.addition.startswith("temp/") and self.thermostat == "dpd/tstat")

    def heaters(self) -> dict[str, str]:
        """What holds the temperature of each half."""
        own = self.integrator if self.mover.heats else "langevin"
        if self.is_disjoint:
            return {"a": own, "b": self.thermostat}
        first = own if self.thermostat == "none" else self.thermostat
        return {"a": first, "b": "langevin"} if self.adds_piston else {"all": first}

    def observables(self) -> dict[str, Observable]:
        found = {}
        heaters = self.heaters()
        heated = "b" if self.is_disjoint else next(iter(heaters))
        for group, heater in heaters.items():
            count = self.atoms if group == "all" else self.atoms // 2
            is_overdamped = self.mover.is_overdamped and group != "b"
            speed2 = 2 * KT / (FRICTION * DT) if is_overdamped else KT / MASS
            # Scaling leaves the share of each normal mode as it was, so only the whole is known.
            if heater in SCALING:
                measured = f"{group}_temp"
                if group == heated and self.addition.startswith("temp/"):
                    measured = "bias"
                elif group == heated and self.addition == "a dynamic group":
                    measured = "heat_temp"
                found[f"temperature of {group}"] = Observable(f"c_{measured}", KT)
                continue
            if not (is_overdamped and self.has_wells):
                free = 5 / 6 if self.has_rods_in(group) else 1
                spread = f"c_{group}_v2[1]+c_{group}_v2[2]-vcm({group},y)^2-vcm({group},z)^2"
                found[f"velocities of {group}"] = Observable(spread, 2 * speed2 * (free - 1 / count))
            if self.has_wells and not self.has_rods_in(group):
                virial = count * KT * self.shortening
                found[f"springs of {group}"] = Observable(f"c_{group}_s[1]+c_{group}_s[2]", virial)
        if self.has_flow:
            found["flow"] = Observable(f"vcm({heated},z)", FLOW)
        is_canonical = not any(heater in SCALING for heater in heaters.values())
        if self.has_piston and is_canonical:
            volume = (self.molecules + 1) * KT / self.pressure
            found["volume"] = Observable("vol", volume)
            found["its variance"] = Observable(f"(vol-{volume})^2", volume * KT / self.pressure)
        elif self.has_piston:
            piston = INTEGRATORS["nph"] if self.addition.startswith("nph") else self.mover
            is_along_z = EDGES in piston.words
            found["pressure"] = Observable("pzz" if is_along_z else "(pyy+pzz)/2", self.pressure)
        elif self.mover.has_rods and is_canonical and not self.has_flow:
            found["pressure of rods"] = Observable("(pyy+pzz)/2", self.pressure)
        if is_canonical and not self.has_wells:
            found.update(self.wall_observables())
        return found

    def wall_observables(self) -> dict[str, Observable]:
        length = self.edges[0]
        if self.addition == "wall/reflect":
            # Against the next layer, since overdamped atoms even out longer waves too slowly.
            mean = self.atoms * 0.1 / length
            return {"density at the walls": Observable(f"{mean}+2*count(all,one)-count(all,two)", mean)}
        if self.addition != "wall/harmonic":
            return {}
        depth = math.sqrt(math.pi * KT / WALL_STRENGTH)
        share = depth / (length - 2 * WALL_RANGE + depth)
        return {"energy of the walls": Observable("f_walls", self.atoms * share * KT / 2)}

    @property
    def shortening(self) -> float:
        """Of the mean square length of a dimer across a closed box, where a longer one has less room."""
        if not self.mover.is_costly:
            return 1
        mean_length = math.sqrt(2 * KT / (math.pi * STIFFNESS))
        return (self.edges[1] - 2 * mean_length) / (self.edges[1] - mean_length)

    @property
    def molecules(self) -> int:
        return self.atoms // 2 if self.has_wells else self.atoms

    @property
    def pressure(self) -> float:
        return self.molecules * KT / math.prod(self.edges)

    def system(self, seed: int) -> list[str]:
        is_closed = self.mover.is_costly
        has_walls = self.addition.startswith("wall/")
        style = self.mover.atom_style
        lines = [
            f"atom_style {f'hybrid bond {style}' if style else 'bond'}",
            f"boundary {'f f f' if is_closed else 'f p p' if has_walls else 'p p p'}",
            "region box block 0 {} 0 {} 0 {}".format(*self.edges),
            "create_box 2 box bond/types 2",
        ]
        draw = random.Random(seed)
        margin = 0.3 if self.has_wells and (has_walls or is_closed) else 0
        gaps = (WALL_RANGE if self.addition == "wall/harmonic" else margin, margin, margin)
        place = [0.0] * 3
        is_rod = [
            self.has_rods_in("ab"[k % 2] if "b" in self.heaters() else "all") for k in range(self.atoms)
        ]
        for atom in range(self.atoms):
            if is_rod[atom // 2] and atom % 2 == 1:
                angle = draw.uniform(0, 2 * math.pi)
                place = [place[0], place[1] + ROD * math.cos(angle), place[2] + ROD * math.sin(angle)]
            elif self.has_wells and atom % 2 == 1:
                place = [x + draw.uniform(-0.25, 0.25) for x in place]
            else:
                place = [draw.uniform(gap, edge - gap) for gap, edge in zip(gaps, self.edges, strict=True)]
            lines.append("create_atoms {} single {} {} {} remap yes".format(1 + atom // 2 % 2, *place))
        if self.has_wells:
            lines += ["bond_style harmonic", f"bond_coeff 1 {STIFFNESS / 2} 0", f"bond_coeff 2 0 {ROD}"]
            lines += ["comm_modify cutoff 1.9", "variable dimer atom floor((id-1)/2)"]
            lines += [
                f"create_bonds single/bond {1 + is_rod[k // 2]} {k} {k + 1} special no"
                for k in range(1, self.atoms, 2)
            ]
        if self.mover.has_rods:
            lines.append("reset_atoms image all")
        lines += [f"mass * {MASS}", "group a type 1", "group b type 2", f"timestep {DT}"]
        if style:
            lines.append(f"set group all {SHAPES[style]} mass {MASS}")
        return lines + [
            f"velocity {group} create {KT} {seed + k} dist gaussian" for k, group in enumerate("ab")
        ]

    def dynamics(self) -> list[str]:
        heaters = self.heaters()
        moved = next(iter(heaters))
        heated = "b" if self.is_disjoint else moved
        lines = [f"variable P equal {self.pressure}", f"fix move {moved} {self.mover.words}"]
        if moved == "a":
            lines.append(f"fix other b {ADDITIONS[self.addition] if self.adds_piston else 'nve'}")
            if not self.is_disjoint or not self.mover.heats:
                lines.append(f"fix beside {'a' if self.is_disjoint else 'b'} {BATH}")
        group = heated
        if self.addition == "a dynamic group":
            lines += ["region left block INF 2 INF INF INF INF", f"group left dynamic {heated} region left"]
            group = "left"
        if self.thermostat == "dpd/tstat":
            types = {"a": "1 1", "b": "2 2", "all": "* *"}[heated]
            lines += [
                f"pair_style dpd/tstat {KT} {KT} 1 ${{seed}}",
                "pair_coeff * * 0",
                f"pair_coeff {types} 15",
            ]
        elif self.thermostat != "none":
            lines.append(f"fix heat {group} {THERMOSTATS[self.thermostat]}")
        if self.addition.startswith("temp/"):
            lines.append(
                f"compute bias {heated} {self.addition}{' 0 1 1' * (self.addition == 'temp/partial')}"
            )
            lines.append(f"fix_modify {'move' if self.thermostat == 'none' else 'heat'} temp bias")
        if self.has_flow:
            lines.append(f"velocity {heated} set 0 0 {FLOW} sum yes")
        if self.addition.startswith("wall/"):
            lines.append(f"fix walls all {ADDITIONS[self.addition]}")
        if self.mover.constraint:
            lines.append(f"fix hold all {self.mover.constraint} 1e-8 50 0 b 2")
        if self.mover.is_costly:
            faces = ["y", "z"] if self.addition == "wall/reflect" else ["x", "y", "z"]
            lines.append("fix closed all wall/reflect " + " ".join(f"{x}lo EDGE {x}hi EDGE" for x in faces))
        return lines

    def deck(self, seed: int) -> str:
        """It takes the variables name and block, the steps of each block of the averages."""
        lines = self.system(seed) + self.dynamics()
        for name, depth in (("one", 0.05), ("two", 0.1)):
            lines.append(f"region {name} block {depth} {self.edges[0] - depth} INF INF INF INF side out")
        lines += ["compute stress all stress/atom NULL bond"]
        for group in self.heaters():
            lines += [
                f"compute {group}_v2 {group} reduce avesq vy vz",
                f"compute {group}_s {group} reduce sum c_stress[2] c_stress[3]",
                f"compute {group}_temp {group} temp",
            ]
        measured = list(self.observables().values())
        lines += [f"variable m{k} equal {observable.formula}" for k, observable in enumerate(measured)]
        names = " ".join(f"v_m{k}" for k in range(len(measured)))
        lines += [
            "run $(2*v_block)",
            'if "${block} == 0" then quit',
            f"fix mean all ave/time 25 $(v_block/25) ${{block}} {names} file ${{name}}.txt format ' %.10g'",
            f"run $({BLOCKS}*v_block)",
        ]
        return "\n".join(lines) + "\n"


def all_cells() -> list[Cell]:
    choices = itertools.product(INTEGRATORS, THERMOSTATS, ADDITIONS, (False, True), (False, True))
    return [cell for cell in itertools.starmap(Cell, choices) if cell.can_be_written()]
