"""Opens a file and hands it to the reader for its kind."""

import gzip
import io
import zlib
from pathlib import Path

from .read_columns import read_columns
from .read_log import is_log, read_log
from .table import PlotError, Table


def read_tables(path: Path, notes: list[str]) -> list[Table]:
    lines = read_lines(path, notes)
    if lines and lines[0].startswith("ITEM:"):
        raise PlotError(f"no table in {path}: it is a dump file")
    tables = read_log(lines) if is_log(lines) else read_columns(lines, notes)
    if not tables:
        raise PlotError(f"no table in {path}: expected thermo output, or a file of fix ave/* or fix print")
    return tables


def read_lines(path: Path, notes: list[str]) -> list[str]:
    lines = []
    try:
        with path.open("rb") as raw:
            stream = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
            with io.TextIOWrapper(stream, encoding="utf-8", errors="replace") as text:
                for line in text:
                    lines.append(line)
    except EOFError:
        notes.append("the compressed file is cut off, and is read as far as it goes")
    except (OSError, zlib.error) as error:
        raise PlotError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from error
    # Half a number still looks like a number.
    if lines and not lines[-1].endswith("\n"):
        notes.append("the last line has no end and is left out")
        lines.pop()
    return lines
