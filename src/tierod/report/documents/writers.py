"""A document as the bytes of a file."""

import json
from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory

from tierod.core.extras import require
from tierod.report.documents.blocks import Document, laid_out
from tierod.report.html import render
from tierod.report.language import Language

ENDINGS = (".html", ".pdf", ".docx")
_TYPES = {"svg": "image/svg+xml", "jpeg": "image/jpeg"}


def check_extras(ending: str) -> None:
    if module := {".pdf": "typst", ".docx": "docx"}.get(ending.lower()):
        require("documents", module)


def document_bytes(document: Document, ending: str, lang: Language) -> bytes:
    check_extras(ending)
    if ending.lower() == ".docx":
        from tierod.report.documents.word import word_bytes

        return word_bytes(*laid_out(document, lang, "png"))
    return (_pdf if ending.lower() == ".pdf" else _html)(document, lang)


def _html(document: Document, lang: Language) -> bytes:
    content, images = laid_out(document, lang, "svg", with_scenes=True)
    sources = {
        name: f"data:{_TYPES[name.partition('.')[2]]};base64,{b64encode(image).decode()}"
        for name, image in images.items()
    }
    has_scenes = any(block["kind"] == "scene" for block in content["blocks"])
    return render(
        "document.html", lang, document=content, images=sources, has_scenes=has_scenes
    ).encode()


def _pdf(document: Document, lang: Language) -> bytes:
    """The text goes in as data, so none of it is ever read as Typst's markup."""
    import typst

    content, images = laid_out(document, lang, "svg")
    template = (Path(__file__).parents[1] / "templates" / "document.typ").read_bytes()
    files = {**images, "content.json": json.dumps(content).encode(), "document.typ": template}
    with TemporaryDirectory(prefix="tierod-") as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        pdf = typst.compile(str(Path(folder, "document.typ")), root=folder)
    assert isinstance(pdf, bytes)
    return pdf
