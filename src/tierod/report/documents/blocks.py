"""What a document is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from tierod.core.phrases import say
from tierod.report.language import Language

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "notice", "verdict", "small"] = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Grid:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: Sequence[int] = (0,)
    """The columns that hold words; the others hold figures."""
    strong: Sequence[int] = ()
    """The rows that govern."""


@dataclass(frozen=True)
class Picture:
    source: "Callable[[Language], Figure] | bytes"
    """A function that draws it, or a photograph."""
    caption: str


@dataclass(frozen=True)
class Scene:
    """A view in 3D, which only a page shows."""

    source: Callable[[], dict[str, Any]]
    caption: str


Block = Heading | Paragraph | Bullets | Grid | Picture | Scene


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]
    footer: str


def laid_out(
    document: Document, lang: Language, drawn_as: str, with_scenes: bool = False
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """As plain data in one language, with its headings and figures numbered; and its images."""
    images: dict[str, bytes] = {}
    counters, blocks = [0, 0, 0], []
    for block in document.blocks:
        entry: dict[str, Any] = {"kind": type(block).__name__.lower()}
        match block:
            case Heading(text, level):
                counters[level - 1 :] = [counters[level - 1] + 1, *[0] * (3 - level)]
                entry |= {
                    "text": lang.spans(text),
                    "level": level,
                    "number": ".".join(map(str, counters[:level])),
                }
            case Paragraph(text, style):
                entry |= {"text": lang.spans(text), "style": style}
            case Bullets(items):
                entry |= {"items": [lang.spans(item) for item in items]}
            case Grid(headings, rows, words, strong):
                entry |= {
                    "headings": [lang.spans(cell) for cell in headings],
                    "rows": [[lang.spans(cell) for cell in row] for row in rows],
                    "words": list(words),
                    "strong": list(strong),
                }
            case Scene(source, caption):
                if not with_scenes:
                    continue
                entry |= {"data": source(), "text": lang.spans(caption)}
            case Picture(source, caption):
                ending, content = _image(source, lang, drawn_as)
                images[name := f"{len(images) + 1}.{ending}"] = content
                numbered = say("Figure {number}. {caption}", number=len(images), caption=caption)
                entry |= {
                    "image": name,
                    "text": lang.spans(numbered),
                    "is_photograph": isinstance(source, bytes),
                }
        blocks.append(entry)
    texts = {
        "title": document.title,
        "subtitle": document.subtitle,
        "footer": document.footer,
        "contents": say("Contents"),
    }
    return {
        "lang": lang.code,
        "blocks": blocks,
        **{name: lang(text) for name, text in texts.items()},
    }, images


def _image(
    source: "Callable[[Language], Figure] | bytes", lang: Language, drawn_as: str
) -> tuple[str, bytes]:
    if isinstance(source, bytes):
        return "jpeg", source
    from tierod.report.figures import figure_bytes, localised, styled

    with styled():
        return drawn_as, figure_bytes(localised(source(lang), lang), drawn_as)
