"""List the phrases that the Italian catalogue lacks, as entries to fill in."""

import ast
import json
import re
from pathlib import Path

import tierod
from tierod.report.language import language

SOURCE = Path(tierod.__file__).parent
_IN_PAGES = re.compile(r"""\bsay\(\s*("(?:[^"\\]|\\.)*"|'[^']*')""")


def templates() -> list[str]:
    found = []
    for path in sorted(SOURCE.rglob("*.py")):
        calls = (n for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.Call))
        said = (call.args[0] for call in calls if getattr(call.func, "id", "") == "say")
        found += [text.value for text in said if isinstance(text, ast.Constant)]
    for path in sorted([*SOURCE.rglob("*.html"), *SOURCE.rglob("*.js")]):
        found += map(ast.literal_eval, _IN_PAGES.findall(path.read_text(encoding="utf-8")))
    return list(dict.fromkeys(found))


if __name__ == "__main__":
    for template in templates():
        if template not in language("it").catalogue:
            print(f'msgid {json.dumps(template, ensure_ascii=False)}\nmsgstr ""\n')
