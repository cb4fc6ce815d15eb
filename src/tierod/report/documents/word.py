"""A document as an editable Word file, with real headings and tables."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from tierod.report.language import Span

_TEXT_WIDTH = 17
_LOCALES = {"en": "en-GB", "it": "it-IT"}


def word_bytes(content: Mapping[str, Any], images: Mapping[str, bytes]) -> bytes:
    document = _blank(content)
    document.add_paragraph(content["title"], "Title")
    document.add_paragraph(content["subtitle"], "Subtitle")
    for block in content["blocks"]:
        match block["kind"]:
            case "heading":
                _write(document.add_heading(f"{block['number']} ", block["level"]), block["text"])
            case "paragraph":
                _write(
                    document.add_paragraph(style=block["style"].title().replace("Plain", "Normal")),
                    block["text"],
                )
            case "bullets":
                for item in block["items"]:
                    _write(document.add_paragraph(style="List Bullet"), item)
            case "grid":
                _add_table(document, block)
            case "picture":
                document.add_picture(
                    io.BytesIO(images[block["image"]]),
                    Cm(10 if block["is_photograph"] else _TEXT_WIDTH),
                )
                document.paragraphs[-1].paragraph_format.keep_with_next = True
                _write(document.add_paragraph(style="Caption"), block["text"])
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _blank(content: Mapping[str, Any]) -> Any:
    document: Any = docx.Document()
    properties, page, styles = document.core_properties, document.sections[0], document.styles
    properties.title, properties.author, properties.comments = content["title"][:250], "", ""
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10.5)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    for element in styles.element.iter(qn("w:lang")):
        element.set(qn("w:val"), _LOCALES[content["lang"]])
    for name, size in (("Notice", 10.5), ("Verdict", 12), ("Small", 8.5), ("Cell", 8.5)):
        style = styles.add_style(name, styles["Normal"].type)
        style.base_style, style.font.size = styles["Normal"], Pt(size)
    styles["Verdict"].font.bold, styles["Notice"].font.color.rgb = True, RGBColor(0x7A, 0x4B, 0)
    styles["Cell"].paragraph_format.space_after = Pt(1)
    footer = page.footer.paragraphs[0]
    footer.style, footer.text = styles["Small"], f"{content['footer']} · "
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    return document


def _write(paragraph: Any, spans: Sequence[Span], bold: bool = False) -> None:
    for text, place in spans:
        font = paragraph.add_run(text).font
        font.bold = bold or None
        if place:
            setattr(font, f"{place}script".replace("sups", "supers"), True)


def _add_table(document: Any, block: Mapping[str, Any]) -> None:
    rows = [block["headings"], *block["rows"]]
    texts = [["".join(text for text, _ in cell) for cell in row] for row in rows]
    # Headings may wrap between their words, and long cells too.
    shares = [
        max(
            *(len(word) + 2 for word in head.split() or [""]),
            min(max(map(len, cells)), 16 if len(rows[0]) > 3 else 60),
        )
        + 2
        for head, *cells in zip(*texts, strict=True)
    ]
    table = document.add_table(0, len(shares), "Table Grid")
    table.autofit, style = False, document.styles["Cell"].style_id
    for column, share in zip(table.columns, shares, strict=True):
        column.width = Cm(_TEXT_WIDTH * share / sum(shares))
    for number, cells in enumerate(rows, -1):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(
            OxmlElement("w:tblHeader" if number < 0 else "w:cantSplit")
        )
        for i, (cell, spans) in enumerate(zip(row.cells, cells, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.alignment = None if i in block["words"] else WD_ALIGN_PARAGRAPH.RIGHT
            paragraph.paragraph_format.keep_with_next = number < 0 or None
            _write(paragraph, spans, number < 0 or number in block["strong"])
    document.add_paragraph(style="Cell")
