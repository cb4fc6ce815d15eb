"""Routes that analyse a building and give its report."""

from typing import Literal

from fastapi import APIRouter, Response

from tierod.core.progress import Progress, silent
from tierod.formats.register.monument import monument_of
from tierod.formats.register.standing import standing_of
from tierod.report.building.survey_record import with_survey_record
from tierod.report.documents.writers import document_bytes
from tierod.workbench.downloads import download
from tierod.workbench.served import Lang, Served

router = APIRouter()


@router.post("/buildings/{number}/analysis")
def analyse(number: int, served: Served) -> dict[str, int]:
    def work(progress: Progress) -> str:
        record = served.register.get(number).record
        served.analysis(record.get("file", ""), progress)
        return str(record["name"])

    return served.tasks.start(work)


@router.get("/buildings/{number}/report.{ending}")
def report(
    number: int, ending: Literal["pdf", "docx", "html", "yaml"], served: Served, lang: Lang
) -> Response:
    record = served.register.get(number).record
    monument = monument_of(record, "The building")
    if ending == "yaml":
        return download(f"{monument.name}.yaml", monument.file.encode())
    document = with_survey_record(
        served.analysis(monument.file, silent).document(monument.name, monument.history),
        monument,
        standing_of(record),
        [served.register.file(photograph.digest) for photograph in monument.photographs],
    )
    return download(f"{monument.name}.{ending}", document_bytes(document, f".{ending}", lang))
