"""Puts the studies' reports together into one page."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

from .running import Results
from .study import Report, Study

PICTURES = "validation"
WIDTH = 120

HEAD = """\
<!-- Written by tools/validate. The text is in tools/validation/*.py; edit it there. -->
# Validation

These studies compare mote with exact solutions, with published data, and one of its methods with another.

```sh
tools/validate                 # reruns them all, and redraws this page
tools/validate nist spheres    # only these; the other sections stay
tools/validate --redraw nist   # analyses the last runs again, from build/validation
```

Runs are seeded, and have one rank each; `--jobs N` sets how many go side by side. The decks are in
`tools/validation/decks`, in `lj` units. 1.234(56) has the standard error 0.056. Error bars show one standard
error, and σ is that of a difference. Errors come from blocks of the time series, with the jackknife for
ratios and slopes. A difference of more than 3 σ counts as a disagreement.

| Study | Name | Finding | Core-minutes |
|---|---|---|---|
"""


def table(heading: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def wrap(text: str) -> str:
    """Fills paragraphs and the items of lists, and leaves headings, tables, pictures and code alone."""

    def fill(words: str, indent: str = "") -> str:
        # A number stays with its σ.
        glued = " ".join(words.split()).replace(" σ", "\0σ")
        filled = textwrap.fill(
            glued, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
        return filled.replace("\0", " ")

    def wrap_block(block: str) -> str:
        if block.startswith(("#", "|", "![", "```")):
            return block
        if block.startswith("- "):
            return "\n".join(fill(item, "  ") for item in re.split(r"\n(?=- )", block))
        return fill(block)

    return "\n\n".join(map(wrap_block, text.strip().split("\n\n")))


def update(path: Path, order: Sequence[str], study: Study, report: Report, results: Results) -> None:
    """Writes the page anew. The other studies' parts come from the old page, as their runs may be gone."""
    old = path.read_text(encoding="utf-8") if path.exists() else ""
    rows = {found[1]: found[0] for found in re.finditer(r"^\| \[.*?\) \| `(\S+)` \|.*\n", old, re.M)}
    pieces = re.split(r"^<!-- study: (\S+) -->\n", old, flags=re.M)
    sections = {name: text.strip() for name, text in zip(pieces[1::2], pieces[2::2], strict=True)}

    anchor = re.sub(r"[^\w -]", "", study.title.lower()).replace(" ", "-")
    minutes = f"{results.core_minutes:.1f}" if results.core_minutes >= 0.1 else "under 0.1"
    rows[study.name] = f"| [{study.title}](#{anchor}) | `{study.name}` | {report.finding} | {minutes} |\n"
    caveat = "**These runs are far too short to mean anything.**\n\n" if results.quick else ""
    cost = (
        f"`tools/validate {study.name}` takes {minutes} core-minutes on this processor: {results.processor}."
    )
    sections[study.name] = wrap(f"## {study.title}\n\n{caveat}{report.text.strip()}\n\n{cost}")

    summary = "".join(rows[name] for name in order if name in rows)
    body = "".join(f"\n<!-- study: {name} -->\n{sections[name]}\n" for name in order if name in sections)
    path.write_text(HEAD + summary + body, encoding="utf-8")
