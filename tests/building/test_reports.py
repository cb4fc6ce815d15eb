import hashlib
import re
import runpy
from string import Formatter

import docx
import pytest
from PIL import Image
from pypdf import PdfReader
from support import CASES, ROOT, case

import tierod
from tierod.core.phrases import formula, say
from tierod.report.language import language

CHURCH = ROOT / "src" / "tierod" / "examples" / "chiesa.yaml"
ENGLISH = re.compile(
    r"\b(the|and|of|is(?!-V)|with|from|years|check|wall|weight|linear|hinge|figure)\b",
    re.IGNORECASE,
)


def words_of(path):
    if path.suffix == ".pdf":
        return " ".join(page.extract_text() for page in PdfReader(path).pages)
    if path.suffix == ".html":
        return re.sub(r"(?s)<style>.*</style>|<[^>]*>", "", path.read_text(encoding="utf-8"))
    document = docx.Document(path)
    cells = (cell for table in document.tables for row in table.rows for cell in row.cells)
    return " ".join(part.text for part in (*document.paragraphs, *cells))


def test_every_phrase_has_its_italian_with_the_same_fields():
    def fields(text):
        return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name}

    catalogue, templates = (
        language("it").catalogue,
        runpy.run_path(ROOT / "tools" / "phrases.py")["templates"](),
    )
    assert [text for text in templates if not catalogue.get(text)] == []
    assert [text for text in templates if fields(text) != fields(catalogue[text])] == []
    assert set(catalogue) - {"", *templates} == set()


def test_italian_swaps_the_marks_of_numbers_and_leaves_users_text():
    written = formula("a~g~ = 0.85 × {w:,.1f} {name}", w=1234.5, name="1.5 ~x~ {y}")
    assert language("it").spans(written) == [
        ("a", ""),
        ("g", "sub"),
        (" = 0,85 × 1.234,5 1.5 ~x~ {y}", ""),
    ]
    assert language("it")(say("Guidelines, eq. {number}", number="5.18")) == "Linee guida, eq. 5.18"


@pytest.fixture(scope="module")
def church():
    return tierod.assess(CHURCH)


@pytest.mark.parametrize("ending", [".pdf", ".docx"])
def test_the_worked_example_holds_no_english_in_italian(church, tmp_path, ending):
    church.save(path := tmp_path / f"relazione{ending}", lang="it")
    text = words_of(path)
    assert ENGLISH.findall(text) == []
    for wanted in (
        "Azione sismica",
        "Materiali e conoscenza",
        "Modelli e analisi",
        "Giudizio conclusivo",
        "0,288",
    ):
        assert wanted in text


def test_the_word_file_has_real_headings_and_tables(tmp_path):
    tierod.assess(CASES / "tower.yaml").save(tmp_path / "r.docx")
    document = docx.Document(tmp_path / "r.docx")
    assert "5 LV1: Tower" in [p.text for p in document.paragraphs if p.style.name == "Heading 1"]
    assert [table.cell(1, 1).text for table in document.tables[:2]] == ["Static checks", "0.430"]


@pytest.mark.parametrize("name", ["church", "tower", "palace", "mechanisms", "house"])
def test_a_report_names_its_input_and_is_all_italian_on_request(tmp_path, name):
    tierod.assess(CASES / f"{name}.yaml").save(tmp_path / "r.html", lang="it")
    text = words_of(tmp_path / "r.html")
    assert hashlib.sha256((CASES / f"{name}.yaml").read_bytes()).hexdigest() in text
    assert ENGLISH.findall(re.sub("north wall|Wall and arch", "", text)) == []


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_users_text_stays_text_and_photographs_are_shown(tmp_path, ending):
    name = '<script>#panic("x") $a^2$ {0}'
    Image.new("RGB", (40, 30), "red").save(tmp_path / "p.png")
    account = {
        "history": name + "\x01",
        "photographs": [{"file": str(tmp_path / "p.png"), "caption": "The front"}],
    }
    data = case("mechanisms", name=name, report=account)
    data["lv2"][0]["name"] = name
    tierod.assess(data).save(path := tmp_path / f"r{ending}")
    text = words_of(path)
    assert ("&lt;script&gt;#panic(" if ending == ".html" else name) in text
    assert "Figure 1. The front" in text
