"""The pieces of a result, in memory while they are few and on disk beyond that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from tierod.core.errors import InputError
from tierod.formats.text import MIB

IN_MEMORY = 400 * MIB


@dataclass(frozen=True)
class Piece:
    inputs: pl.DataFrame
    results: pl.DataFrame
    labels: pl.DataFrame
    """`id`, `name`, `place`, `count`, and the `footprint` as WKB."""


class Spool:
    def __init__(self) -> None:
        self.rows = 0
        self.columns: list[str] = []
        """Of the results, in their order. A piece with no values has no column of loss."""
        self.ranks = pl.Series("rank", dtype=pl.Int64)
        """Set once every piece is in."""
        self._pieces: list[tuple[int, dict[str, pl.DataFrame | Path]]] = []
        self._held = 0.0
        self._folder: TemporaryDirectory[str] | None = None

    def add(self, piece: Piece) -> None:
        frames = {field.name: getattr(piece, field.name) for field in fields(piece)}
        self._held += sum(frame.estimated_size() for frame in frames.values())
        if self._held > IN_MEMORY:
            frames = {part: self._put_away(frame, part) for part, frame in frames.items()}
        if piece.results.width > len(self.columns):
            self.columns = piece.results.columns
        self._pieces.append((self.rows, frames))
        self.rows += piece.results.height

    def parts(self, part: str, columns: Sequence[str] | None = None) -> Iterator[pl.DataFrame]:
        """One of the three frames of each piece, or some of its columns; null if it lacks one."""
        for start, frames in self._pieces:
            held = frames[part]
            frame = held.lazy() if isinstance(held, pl.DataFrame) else pl.scan_ipc(held, glob=False)
            present = frame.collect_schema().names()
            wanted = columns or (self.columns if part == "results" else present)
            loaded = frame.select(present[0], *(n for n in wanted if n in present[1:])).collect()
            extra = {name: pl.lit(None, pl.Float64) for name in wanted if name not in present}
            if part == "results" and "rank" in wanted:
                extra["rank"] = pl.lit(self.ranks.slice(start, loaded.height))
            yield loaded.with_columns(**extra).select(wanted)

    def whole(self, part: str, columns: Sequence[str] | None = None) -> pl.DataFrame:
        return pl.concat(self.parts(part, columns), how="vertical_relaxed")

    def take(
        self, part: str, rows: pl.Series, columns: Sequence[str] | None = None
    ) -> pl.DataFrame:
        """Some rows, in the order asked for."""
        ordered, found, start = rows.sort(), [], 0
        for frame in self.parts(part, columns):
            found.append(
                frame[
                    ordered.filter(ordered.is_between(start, start + frame.height, "left")) - start
                ]
            )
            start += frame.height
        return pl.concat(found, how="vertical_relaxed")[rows.rank("ordinal") - 1]

    def _put_away(self, frame: pl.DataFrame, part: str) -> Path:
        try:
            self._folder = self._folder or TemporaryDirectory(
                prefix="tierod-", ignore_cleanup_errors=True
            )
            path = Path(self._folder.name, f"{len(self._pieces)}-{part}.arrow")
            frame.write_ipc(path, compression="lz4")
        except OSError as error:
            raise InputError(
                f"No room for working files ({error}). Free some, or set TMPDIR."
            ) from None
        return path
