"""Tests of tools/plot. Start them with unittest/tools/run."""

import contextlib
import gzip
import io
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
from plotting import blocking
from plotting.__main__ import main

ROOT = Path(__file__).resolve().parents[2]
MEMORY = "Per MPI rank memory allocation (min/avg/max) = 3 | 3 | 3 Mbytes\n"
LOOP = "Loop time of 0.1 on 1 procs for 20 steps with 108 atoms\n"
CHUNK = "# Chunk-averaged data\n# Timestep Number-of-chunks Total-count\n# Chunk Coord1 Ncount vx\n"
CORRELATE = "# Time-correlated data\n# Timestep Number-of-time-windows\n# Index TimeDelta Ncount v_a*v_a\n"
DECK = """
units lj
lattice fcc 0.8442
region box block 0 3 0 3 0 3
create_box 1 box
create_atoms 1 box
mass 1 1
velocity all create 2.0 1
pair_style lj/cut 2.5
pair_coeff 1 1 1 1
fix move all nve
fix out all ave/time 1 1 10 c_thermo_temp file temp.dat
thermo 10
run 20
run 20
thermo_style multi
run 20
thermo_style yaml
run 20
"""


def ar1(seed, size, phi):
    """A stationary series of unit variance whose correlation at lag k is phi**k."""
    series = np.random.default_rng(seed).normal(size=size).tolist()
    for index in range(1, size):
        series[index] = phi * series[index - 1] + math.sqrt(1 - phi**2) * series[index]
    return np.array(series)


def exact_error(size, phi):
    lags = np.arange(1, size)
    return math.sqrt((1 + 2 * np.sum((1 - lags / size) * phi**lags)) / size)


def run_text(header, *rows):
    lines = (row if isinstance(row, str) else "".join(f"{value:10} " for value in row) for row in rows)
    return MEMORY + f"   {header}\n" + "".join(line + "\n" for line in lines) + LOOP


class Blocking(unittest.TestCase):
    def test_error_of_ar1_series(self):
        for phi in (-0.5, 0.0, 0.5, 0.95):
            with self.subTest(phi=phi):
                result = blocking.estimate(ar1(1, 100_000, phi))
                self.assertEqual(result.doubt, "")
                self.assertLess(result.error_of_error(), 0.1 * result.error)
                expected = exact_error(100_000, phi)
                self.assertAlmostEqual(result.error, expected, delta=3 * result.error_of_error())

    def test_bias_is_below_the_uncertainty_and_alarms_are_rare(self):
        results = [blocking.estimate(ar1(seed, 8192, 0.8)) for seed in range(100)]
        bias = np.mean([result.error for result in results]) - exact_error(8192, 0.8)
        self.assertLess(abs(bias), 0.5 * np.mean([result.error_of_error() for result in results]))
        self.assertLessEqual(sum(bool(result.doubt) for result in results), 2)

    def test_short_series(self):
        for size, phi in ((1, 0), (2, 0), (10, 0), (500, 0.99)):
            self.assertEqual(blocking.estimate(ar1(2, size, phi)).doubt, blocking.SHORT)

    def test_drift(self):
        time = np.linspace(0, 1, 4000)
        for trend in (time, 10 * np.exp(-50 * time)):
            self.assertEqual(blocking.estimate(ar1(3, 4000, 0.5) + trend).doubt, blocking.DRIFTS)

    def test_constant(self):
        result = blocking.estimate(np.full(100, 0.1))
        self.assertEqual((result.mean, result.error, result.doubt), (0.1, 0, ""))

    def test_rounding(self):
        self.assertEqual(blocking.with_error(1.23456, 0.00996), "1.235 +/- 0.010")
        self.assertEqual(blocking.with_error(-12345.6, 234), "-12350 +/- 230")
        self.assertEqual(blocking.with_error(1.234e-9, 5e-11), "(1.234 +/- 0.050)e-9")


class InFolder(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def call(self, *words):
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            status = main(list(words))
        self.output = output.getvalue()
        return status

    def plot_file(self, *words):
        """What the command would draw."""
        with mock.patch("plotting.draw.draw") as draw:
            self.assertEqual(self.call(*words), 0, self.output)
        return draw.call_args.args[0]

    def plot(self, content, *words):
        Path("data").write_bytes(content if isinstance(content, bytes) else content.encode())
        return self.plot_file("data", *words)

    def check(self, plot, x, **curves):
        self.assertEqual(plot.x.tolist(), x)
        self.assertEqual({curve.name: curve.y.tolist() for curve in plot.curves}, curves)


class Logs(InFolder):
    RUNS = (
        run_text("Step Temp", (0, 9), (10, 8))
        + run_text("Step Temp PotEng", (10, 8, 5), (20, 2, 5))
        + run_text("Step Temp PotEng", (20, 2, 5), (30, 3, 5))
    )

    def test_last_runs_are_joined(self):
        self.check(self.plot(self.RUNS), [10, 20, 30], Temp=[8, 2, 3])

    def test_chosen_runs_and_columns(self):
        self.check(self.plot(self.RUNS, "-r", "all"), [0, 10, 20, 30], Temp=[9, 8, 2, 3])
        self.check(self.plot(self.RUNS, "-r", "last", "pe", "-x", "TEMP"), [2, 3], PotEng=[5, 5])
        self.check(self.plot(self.RUNS, "2", "-r", "1,3"), [0, 10, 20, 30], Temp=[9, 8, 2, 3])

    def test_discard(self):
        self.check(self.plot(self.RUNS, "-d", "20"), [20, 30], Temp=[2, 3])
        self.check(self.plot(self.RUNS, "-r", "all", "-d", "50%"), [20, 30], Temp=[2, 3])

    def test_reset_timestep_ends_the_join(self):
        log = run_text("Step Temp", (0, 9), (10, 8)) + run_text("Step Temp", (0, 1), (10, 2))
        self.check(self.plot(log), [0, 10], Temp=[1, 2])

    def test_other_lines_in_a_table(self):
        log = run_text("Step Temp", "WARNING: odd", (0, 1), "half way", "5 77", "", "1 2 3", (10, 2))
        self.check(self.plot(log), [0, 10], Temp=[1, 2])

    def test_runs_without_step_or_announcement(self):
        log = run_text("Temp Press", (1, 5), (2, 6)) + run_text("Temp Press", (2, 6), (3, 7))[len(MEMORY) :]
        self.check(self.plot(log, "temp"), [1, 2, 3], Temp=[1, 2, 3])

    def test_cut_off(self):
        log = run_text("Step Temp", (0, 1), (10, 2), (20, 345)).removesuffix("45 \n" + LOOP)
        self.check(self.plot(log), [0, 10], Temp=[1, 2])
        self.assertIn("last line", self.output)

    def test_nan(self):
        plot = self.plot(run_text("Step Temp", (0, 1), (10, 3), (20, "-nan")))
        self.assertEqual(plot.curves[0].mean.mean, 2)
        self.assertIn("nan or inf", self.output)


class FixFiles(InFolder):
    def test_scalar_files(self):
        text = "# Time-averaged data for fix a\n# TimeStep v_a\n0 2\n1 3\n2 4\n"
        for content in (text, gzip.compress(text.encode()), gzip.compress(text.encode())[:-4]):
            self.check(self.plot(content), [0, 1, 2], v_a=[2, 3, 4])
        self.check(self.plot("# Fix print output for fix p\n0 5\n10 4\n"), [0, 10], column2=[5, 4])
        self.check(self.plot("T,P\n2,5\n1,4\n"), [1, 2], T=[2, 1], P=[5, 4])

    def test_mean_over_blocks(self):
        text = (
            CHUNK
            + "10 2 8\n 1 0.25 4 1\n 2 0.75 4 5\n20 2 8\n 1 0.25 4 3\n 2 0.75 4 9\n30 2 8\n 1 0.25 4 0\n"
        )
        plot = self.plot(text)
        self.check(plot, [0.25, 0.75], vx=[2, 7])
        np.testing.assert_allclose(plot.curves[0].errors, [1, 2])
        self.assertIn("step 30 is incomplete", self.output)
        self.check(self.plot(text, "-b", "1"), [0.25, 0.75], vx=[1, 5])
        self.check(self.plot(text, "-d", "20"), [0.25, 0.75], vx=[3, 9])

    def test_vector_and_histogram(self):
        self.check(self.plot("# a\n# b\n# Row r g\n5 2\n1 0.5 3\n2 1.5 4\n"), [0.5, 1.5], g=[3, 4])
        self.check(self.plot("# a\n# b\n# Row v\n5 2\n1 3\n2 4\n"), [1, 2], v=[3, 4])
        text = "# a\n# b\n# Bin Coord Count\n5 2 7 0 -1 1\n1 -0.5 3\n2 0.5 4\n"
        self.check(self.plot(text), [-0.5, 0.5], Count=[3, 4])

    def test_correlation_functions(self):
        start = CORRELATE + "0 2\n1 0 1 9\n2 5 0 0\n10 2\n1 0 3 4\n2 5 2 1\n"
        self.check(self.plot(start + "20 2\n1 0 3 6\n2 5 2 3\n"), [0, 5], **{"v_a*v_a": [5, 2]})
        self.check(self.plot(start + "20 2\n1 0 5 6\n2 5 4 3\n"), [0, 5], **{"v_a*v_a": [6, 3]})
        self.assertIn("includes the earlier", self.output)

    def test_correlated_blocks(self):
        def text(size):
            return CHUNK + "".join(f"{n} 1 4\n1 0.5 4 {v}\n" for n, v in enumerate(ar1(4, size, 0.8)))

        self.plot(text(50))
        self.assertIn("unreliable", self.output)
        error = self.plot(text(8192)).curves[0].errors[0]
        self.assertAlmostEqual(error / exact_error(8192, 0.8), 1, delta=3 / math.sqrt(2 * 31))


class Command(InFolder):
    def test_bad_input(self):
        Path("log").write_text(Logs.RUNS)
        Path("deck").write_text(DECK)
        Path("huge").write_text("0 1e308\n1 -1e308\n")
        Path("broken.gz").write_bytes(b"\x1f\x8b" + bytes(range(200)))
        for words, message in {
            "absent": "cannot read absent",
            ".": "cannot read .",
            "broken.gz": "cannot read",
            "deck": "no table",
            "huge": "cannot draw",
            "log heat": "1:Step 2:Temp 3:PotEng",
            "log 4": "no column '4'",
            "log -r 4": "runs 1 to 3",
            "log -b 1": "has no blocks",
            "log -d 100%": "leaves nothing",
            "log -d soon": "--discard takes",
            "log -o log": "overwrite",
            "log -o absent/a.png": "cannot write",
            "log --colour": "unrecognized",
        }.items():
            with self.subTest(words):
                self.assertEqual(self.call(*words.split()), 1)
                self.assertIn(message, self.output)
                self.assertEqual(self.output.count("\n"), 1)

    def test_error_bars_are_drawn(self):
        Path("vx").write_text(CHUNK + "10 1 4\n1 0.5 4 1\n20 1 4\n1 0.5 4 2\n")
        self.assertEqual(self.call("vx"), 0)
        self.assertTrue(Path("vx.png").read_bytes().startswith(b"\x89PNG"))

    def test_output_of_mote(self):
        Path("in.deck").write_text(DECK)
        subprocess.run([os.environ["MOTE_EXECUTABLE"], "-in", "in.deck"], check=True, capture_output=True)
        thermo = self.plot_file("log.lammps", "temp", "-r", "all")
        self.assertEqual(thermo.x.tolist(), list(range(0, 90, 10)))
        # The multi layout has four decimals.
        np.testing.assert_allclose(thermo.curves[0].y, self.plot_file("temp.dat").curves[0].y, atol=1e-4)

        log = Path("log.lammps").read_text()
        cut = self.plot(log[: log.rindex("E_coul   =")], "press")
        self.assertEqual(cut.x.tolist(), [40, 50])

        done = subprocess.run([ROOT / "tools/plot", "log.lammps", "temp"], check=True, capture_output=True)
        self.assertIn(b"too short", done.stdout)
        self.assertTrue(Path("log.lammps.png").read_bytes().startswith(b"\x89PNG"))
