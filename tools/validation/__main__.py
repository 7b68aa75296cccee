"""Reruns validation studies, and redraws their sections of doc/validation.md."""

import argparse
import os
import shutil
import sys
from pathlib import Path

import numpy as np

from . import barostats, chain, chain_cost, composition, dpd, nist, page, spheres, timestep
from .running import Results, Runner, StudyError
from .study import Study

ROOT = Path(__file__).resolve().parent.parent.parent
STUDIES = {
    study.name: study
    for study in (
        chain.STUDY,
        chain_cost.STUDY,
        timestep.STUDY,
        nist.STUDY,
        barostats.STUDY,
        composition.STUDY,
        dpd.STUDY,
        spheres.STUDY,
    )
}


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/validate", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("studies", nargs="*", metavar="STUDY", help=f"{', '.join(STUDIES)}; by default all")
    add("--mote", metavar="PATH", default=str(ROOT / "build" / "mote"), help="by default build/mote")
    add("--jobs", metavar="N", type=int, default=usable_cores(), help="runs at once; by default one a core")
    add("--quick", action="store_true", help="tiny runs, into build/validation-quick, to test the scripts")
    add("--redraw", action="store_true", help="run nothing, and analyse the results of the last runs again")
    add("--output", metavar="FOLDER", type=Path, help="put the page and the raw results there instead")
    arguments = parser.parse_args()

    for name in arguments.studies:
        if name not in STUDIES:
            parser.error(f"there is no study '{name}'; the studies are {', '.join(STUDIES)}")
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    if not arguments.redraw and not shutil.which(arguments.mote):
        parser.error(f"there is no program {arguments.mote}; build it with 'tools/run -version'")
    return arguments


def validate(study: Study, arguments: argparse.Namespace) -> None:
    output = arguments.output or (ROOT / "build" / "validation-quick" if arguments.quick else None)
    raw = (output / "raw" if output else ROOT / "build" / "validation").resolve() / study.name
    manual = output or ROOT / "doc"

    if not arguments.redraw:
        mote = Path(shutil.which(arguments.mote) or arguments.mote).absolute()
        Runner(mote, raw, arguments.jobs, arguments.quick).record(study.simulate)
    results = Results(raw)

    pictures = manual / page.PICTURES
    pictures.mkdir(parents=True, exist_ok=True)
    # Quick runs are too short for some estimators, which then give NaN.
    with np.errstate(all="ignore" if results.quick else "warn"):
        report = study.report(results, pictures)
    page.update(manual / "validation.md", list(STUDIES), study, report, results)
    print(f"{study.name} ({results.core_minutes:.1f} core-minutes): {report.finding}", flush=True)


def main() -> None:
    arguments = parse_arguments()
    try:
        for name in arguments.studies or STUDIES:
            validate(STUDIES[name], arguments)
    except (StudyError, OSError) as error:
        sys.exit(f"tools/validate: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


main()
