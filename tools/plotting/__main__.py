"""The command line of tools/plot."""

import argparse
import signal
import sys
from pathlib import Path
from typing import NoReturn

import numpy as np

from .profiles import plot_profiles
from .read import read_tables
from .series import plot_series
from .table import PlotError, Table


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PlotError(f"{message}; see --help")


def parse(words: list[str]) -> argparse.Namespace:
    parser = Parser(
        prog="tools/plot",
        description="Draws columns of a log, an ave/* file or a print file, with means and their errors.",
        epilog="Example: tools/plot log.lammps temp press --discard 20%",
    )
    add = parser.add_argument
    add("file", type=Path, help="may be gzipped")
    add("columns", nargs="*", default=[], help="names, or numbers from 1 (default: all that vary)")
    add("-x", metavar="COLUMN", help="the horizontal axis (default: the step, coordinate or lag)")
    add("-o", "--output", type=Path, metavar="PNG", help="default: the file's name plus .png, here")
    add("-d", "--discard", metavar="STEP|N%", help="leave out all before this step, or the first N%%")
    add("-r", "--runs", help="2, 2-4, 1,3, last or all (default: the last that continue each other)")
    add("-b", "--blocks", help="of a block file, written like runs (default: all)")
    add("-l", "--list", action="store_true", help="list the runs or blocks and the columns; draw nothing")
    return parser.parse_intermixed_args(words)


def list_tables(tables: list[Table]) -> None:
    last = tables[-1]
    if last.step is not None:
        print(f"{len(tables)} block(s), steps {tables[0].step:.0f} to {last.step:.0f}: {last.listing()}")
        return
    for number, run in enumerate(tables, 1):
        span = ""
        if (clock := run.clock()) is not None:
            span = f", {run.names[clock]} {run.rows[0][clock]:.12g} to {run.rows[-1][clock]:.12g}"
        print(f"run {number}, {len(run.rows)} row(s){span}: {run.listing()}")


def run(options: argparse.Namespace) -> None:
    notes: list[str] = []
    tables = read_tables(options.file, notes)
    in_blocks = tables[-1].step is not None
    tables = [table for table in tables if (table.step is not None) == in_blocks]
    if options.list:
        list_tables(tables)
        return
    if (options.runs if in_blocks else options.blocks) is not None:
        has, lacks = ("blocks", "runs") if in_blocks else ("runs", "blocks")
        raise PlotError(f"{options.file} has no {lacks}; choose with --{has}")
    make, which = (plot_profiles, options.blocks) if in_blocks else (plot_series, options.runs)
    columns = [word for words in options.columns for word in words.split(",")]
    plot = make(tables, which, options.x, columns, options.discard)

    output = options.output or Path(options.file.name.removesuffix(".gz") + ".png")
    if output.exists() and output.samefile(options.file):
        raise PlotError(f"the picture would overwrite {options.file}")
    from .draw import draw  # matplotlib is slow to load, so mistakes are reported first

    draw(plot, options.file.name, output)
    print(f"{options.file}: {plot.scope}", *plot.report, sep="\n")
    for note in notes + plot.notes:
        print(f"Note: {note}.")
    print(f"Wrote {output}")


def main(words: list[str]) -> int:
    try:
        with np.errstate(all="ignore"):  # a run that blew up has nan and inf
            run(parse(words))
    except (PlotError, OSError) as error:
        print(f"plot: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    # Ctrl-C and `| head` end the program without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
