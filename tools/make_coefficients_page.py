"""Rebuild docs/coefficients.md from the code: python tools/make_coefficients_page.py"""

from pathlib import Path

from tierod.jobs.coefficients import catalogue

PAGE = Path(__file__).parents[1] / "docs" / "coefficients.md"
INTRODUCTION = """\
# Coefficients

Every table carries its source and a mark. A report names the `unchecked` and `assumed` ones that it
used. Compare those with their source before you sign anything that rests on them. Where a row or
a column has a mark of its own, it follows the table's.

| Mark | Meaning |
|---|---|
| `printed` | Taken from the publication itself |
| `copied` | Taken from a public transcription, not from the official text |
| `unchecked` | Recalled, and compared with nothing |
| `assumed` | tierod's own choice, where the publications give no figure |
| `overridden` | Changed by your `--tables` file |

`tierod tables NAME` prints a table as a file. Keep the cells that you want to change, edit them,
and give the file as `--tables FILE`. One file may hold several tables:

```yaml
format: 1
monuments:
  church: {v0: 0.95}
```

| Name | Content | Source | Mark |
|---|---|---|---|
"""


def page():
    rows = (f"| `{t.name}` | {t.title} | {t.source} | {t.marks} |\n" for t in catalogue().values())
    return INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
