"""Kept results, by the text of the building file that gave them."""

import json
from typing import Any, NamedTuple

from tierod.core.version import VERSION
from tierod.formats.register.database import as_json
from tierod.formats.register.record import digest_of
from tierod.formats.register.store import Register


class Figures(NamedTuple):
    acceleration_factor: float | None
    verdict: str
    """Pass, fail or incomplete."""


def keep_results(register: Register, text: str, figures: Figures, blocks: Any = None) -> None:
    """`blocks` is the verdict in each language, which only a whole analysis gives."""
    with register.transaction() as database:
        database.execute(
            """INSERT INTO results VALUES (?, ?, ?, ?, ?) ON CONFLICT (digest, tierod) DO UPDATE
            SET factor = excluded.factor, verdict = excluded.verdict, blocks = excluded.blocks
            WHERE excluded.blocks IS NOT NULL OR blocks IS NULL""",
            (digest_of(text), VERSION, *figures, blocks and as_json(blocks)),
        )


def kept_blocks(register: Register, text: str) -> tuple[Any, bool]:
    """With whether they are an earlier release's, which may have found other figures."""
    query = """SELECT blocks, tierod != ? FROM results WHERE digest = ? AND blocks IS NOT NULL
        ORDER BY 2, rowid DESC"""
    with register.reading() as database:
        found = database.execute(query, (VERSION, digest_of(text))).fetchone()
        return (json.loads(found[0]), bool(found[1])) if found else (None, False)


def kept_figures(register: Register) -> dict[str, Figures]:
    """This release's, by the digest of the file."""
    query = "SELECT digest, factor, verdict FROM results WHERE tierod = ?"
    with register.reading() as database:
        return {digest: Figures(*rest) for digest, *rest in database.execute(query, (VERSION,))}
