"""Finds the thermo tables of a log, one for each run."""

import re
from collections.abc import Iterator

from .table import Table, numbers, yaml_items

BEFORE_TABLE = ("Per MPI rank memory", "Memory usage per processor")
BANNER = re.compile(r"LAMMPS \(|mote \d")
MULTI_RULE = re.compile(r"-+ Step +(\d+) -+ CPU = *(\S+)")
MULTI_PAIR = re.compile(r"(\S+) += +(\S+)")


def is_log(lines: list[str]) -> bool:
    marks = (*BEFORE_TABLE, "Loop time of")
    return any(line.startswith(marks) or BANNER.match(line) for line in lines)


def read_log(lines: list[str]) -> list[Table]:
    runs: list[Table] = []
    for section, announced in sections(lines):
        known = runs[-1].names if runs else []
        run = yaml_layout(section) or multi_layout(section) or one_layout(section, announced, known)
        if run and run.rows:
            runs.append(run)
    return runs


def sections(lines: list[str]) -> Iterator[tuple[list[str], bool]]:
    """Pieces with at most one table each, and whether the piece follows the line that announces a table."""
    start, announced = 0, False
    for index, line in enumerate(lines):
        # A run that was killed has no "Loop time", and an appended log goes on with a banner.
        if line.startswith((*BEFORE_TABLE, "Loop time of")) or BANNER.match(line):
            yield lines[start:index], announced
            start, announced = index + 1, line.startswith(BEFORE_TABLE)
    yield lines[start:], announced


def yaml_layout(lines: list[str]) -> Table | None:
    table = None
    for line in lines:
        if line.startswith("keywords: ["):
            table = Table(yaml_items(line))
        elif table and line.startswith("  - ["):
            row = numbers(yaml_items(line))
            if row and len(row) == len(table.names):
                table.rows.append(row)
    return table


def multi_layout(lines: list[str]) -> Table | None:
    records: list[dict[str, float]] = []
    for line in lines:
        if rule := MULTI_RULE.match(line):
            records.append(dict(zip(("Step", "CPU"), numbers(rule.groups()) or [], strict=False)))
        elif records and not MULTI_PAIR.sub("", line).strip():
            for name, word in MULTI_PAIR.findall(line):
                if value := numbers([word]):
                    # A printed "Temp = 3" comes after the record's own.
                    records[-1].setdefault(name, value[0])
    if not records:
        return None
    # Names that only some records have were printed; the last record may be cut off.
    whole = records[:-1] or records
    names = [name for name in whole[0] if all(name in record for record in whole)]
    complete = [record for record in records if all(name in record for name in names)]
    return Table(names, [[record[name] for name in names] for record in complete])


def one_layout(lines: list[str], announced: bool, known: list[str]) -> Table | None:
    table, padded = None, False
    for line in lines:
        words = line.split()
        row = numbers(words)
        if row is None:
            # `run pre no` announces nothing, and its header need not have a Step.
            plausible = announced or "Step" in words or words == known
            if plausible and not (table and table.rows) and could_be_header(words, table):
                table = Table(words)
        elif table and len(row) == len(table.names):
            # fix print may write as many numbers as a row has, but does not pad them into columns.
            has_padding = "  " in line or line.startswith(" ")
            if has_padding and not padded:
                padded = True
                if len(table.rows) == 1:
                    table.rows.clear()
            if has_padding or not padded:
                table.rows.append(row)
    return table


def could_be_header(words: list[str], rival: Table | None) -> bool:
    if words[0].startswith(("WARNING", "ERROR", "#")) or any(numbers([word]) for word in words):
        return False
    return rival is None or "Step" not in rival.names or words[0] == "Step"
