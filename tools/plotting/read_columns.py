"""Reads what the fixes write: the scalar files of ave/time and print, and the block files of ave/*."""

import re

from .table import Table, numbers, yaml_items

# ave/correlate/long and the YAML form of ave/time start a block with its step alone.
BLOCK_LABEL = re.compile(r"(?:# Timestep: (\d+)| +(\d+):)\s*$")


def read_columns(lines: list[str], notes: list[str]) -> list[Table]:
    """The blocks of a block file, or else a table for each stretch of rows under the same heading."""
    titles: list[list[str]] = []
    tables: list[Table] = []
    step = None
    rows: list[list[float]] = []

    def finish() -> None:
        if rows and step is None and has_blocks(rows, titles):
            tables.extend(counted_blocks(rows, titles, notes))
        elif rows:
            tables.append(plain_table(rows, titles, step, notes))
        rows.clear()

    for line in lines:
        words = split(line)
        if label := BLOCK_LABEL.match(line):
            finish()
            step = float(label[1] or label[2])
        elif not line.startswith("#") and (row := numbers(words)):
            rows.append(row)
        elif words and not rows and words[0] not in ("---", "data:"):
            titles.append(words)
        elif rows and titles and (words == titles[0] or line.startswith(("# Time-", "# Fix print"))):
            finish()  # another fix appended to the file
            titles, step = [words], None
    finish()
    if step is not None and len(tables) > 1 and len(tables[-1].rows) < len(tables[-2].rows):
        notes.append("the last block is incomplete and is left out")
        tables.pop()
    return tables


def split(line: str) -> list[str]:
    if line.startswith(("keywords: [", "  - [")):
        return yaml_items(line)
    return line.lstrip("#").replace(",", " ").split()


def names_for(width: int, titles: list[list[str]]) -> list[str]:
    if titles and len(titles[-1]) == width and titles[-1][:3] != ["Fix", "print", "output"]:
        return titles[-1]
    return [f"column{number}" for number in range(1, width + 1)]


def plain_table(
    rows: list[list[float]], titles: list[list[str]], step: float | None, notes: list[str]
) -> Table:
    width = len(rows[0])
    kept = [row for row in rows if len(row) == width]
    if len(kept) < len(rows):
        notes.append(f"{len(rows) - len(kept)} line(s) without {width} numbers are left out")
    return Table(names_for(width, titles), kept, step)


def has_blocks(rows: list[list[float]], titles: list[list[str]]) -> bool:
    """Goes by the shape, a line `step count ...` and rows numbered from 1, as a deck can change titles."""
    if len(titles) >= 2 and any(word.startswith("Number-of-") for word in titles[-2]):
        return True
    head = rows[0]
    if len(rows) < 2 or len(head) < 2 or not head[1].is_integer() or head[1] < 1:
        return False
    numbered = all(row[0] == number for number, row in enumerate(rows[1 : int(head[1]) + 1], 1))
    return numbered and (len(titles) >= 3 or len(rows[1]) != len(head))


def counted_blocks(rows: list[list[float]], titles: list[list[str]], notes: list[str]) -> list[Table]:
    blocks = []
    start = 0
    while start < len(rows):
        head = rows[start]
        size = int(head[1]) if len(head) > 1 and head[1].is_integer() else -1
        body = rows[start + 1 : start + 1 + size]
        sound = all(row[0] == number and len(row) == len(body[0]) for number, row in enumerate(body, 1))
        if len(body) != size or not sound:
            notes.append(f"the block of step {head[0]:.0f} is incomplete; the file is read up to there")
            break
        if body:
            count = head[2] if len(head) == 6 else None
            blocks.append(Table(names_for(len(body[0]), titles), body, head[0], count))
        start += 1 + size
    return blocks
