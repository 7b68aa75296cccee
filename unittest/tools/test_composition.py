"""A sample of the composition matrix, of which tools/validate runs the whole."""

import os
import random
import tempfile
import unittest
from pathlib import Path

from validation.composition import examine
from validation.composition_cells import INTEGRATORS, Cell, all_cells
from validation.running import Runner


class Composition(unittest.TestCase):
    def setUp(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.runner = Runner(Path(os.environ["MOTE_EXECUTABLE"]), folder, 1, False)

    def test_no_cell_of_a_sample_is_wrong_in_silence(self):
        draw = random.Random(5)
        verdicts = set()
        for integrator in INTEGRATORS:
            for cell in draw.sample([cell for cell in all_cells() if cell.integrator == integrator], 2):
                outcome = examine(cell, self.runner)
                self.assertNotEqual(outcome.verdict, "WRONG", (cell, outcome))
                verdicts.add(outcome.verdict)
        self.assertEqual(verdicts, {"right", "warns", "refused"})

    def test_a_bath_that_is_five_percent_too_hot_would_be_found(self):
        class TooHot(Cell):
            def dynamics(self):
                return [
                    line.replace("langevin 1.3 1.3", "langevin 1.365 1.365") for line in super().dynamics()
                ]

        self.assertEqual(
            examine(Cell("nve", "langevin", "nothing", False, True), self.runner).verdict, "right"
        )
        self.assertEqual(
            examine(TooHot("nve", "langevin", "nothing", False, True), self.runner).verdict, "WRONG"
        )
