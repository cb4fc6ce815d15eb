"""Routes for uploads, long tasks, and the register as a whole."""

from functools import partial
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import FileResponse
from pydantic import BaseModel

from tierod.core.progress import Progress
from tierod.formats.register.backups import backups_of
from tierod.formats.register_export import export_register, restore_register
from tierod.workbench.downloads import written_download
from tierod.workbench.faults import sentence
from tierod.workbench.served import Lang, Served

router = APIRouter()


class Upload(BaseModel):
    upload: str


@router.post("/uploads")
@router.post("/uploads/export")
async def upload(request: Request, name: str, served: Served) -> dict[str, str]:
    """An export holds every photograph, so the guard lets it be larger."""
    chunks, path = request.stream(), None
    try:
        with (path := served.scratch.new_file(name)).open("wb") as file:
            async for chunk in chunks:
                file.write(chunk)
    except Exception:
        if path:
            served.scratch.discard(path)
        # A browser reads no answer until it has sent the whole file.
        async for _ in chunks:
            pass
        raise
    return {"upload": path.parent.name}


@router.delete("/uploads/{name}")
def discard(name: str, served: Served) -> None:
    served.scratch.discard(served.scratch.upload(name))


@router.get("/tasks/{number}")
def task(number: int, served: Served, lang: Lang) -> dict[str, Any]:
    found = vars(served.tasks[number]).copy()
    return found | {
        "stage": lang(found["stage"]),
        "error": found["error"] and sentence(found["error"], served.scratch, lang),
    }


@router.delete("/tasks/{number}")
def cancel(number: int, served: Served) -> None:
    served.tasks[number].is_cancelled = True


@router.get("/register")
def state(served: Served, lang: Lang) -> dict[str, Any]:
    return {
        "notices": [lang(text) for text in served.notices],
        "backups": [
            {"time": time, "occasion": occasion, "file": f"{file.parent.name}/{file.name}"}
            for time, occasion, file in reversed(backups_of(served.register.path))
        ],
    }


@router.get("/register.zip")
def export(served: Served) -> FileResponse:
    name, write = f"{served.register.path.stem}.zip", partial(export_register, served.register)
    return written_download(name, write, served.scratch)


@router.post("/register")
def restore(upload: Upload, served: Served) -> dict[str, int]:
    path = served.scratch.upload(upload.upload, (".zip",))

    def work(_: Progress) -> None:
        restore_register(served.register, path)
        served.tasks.start(served.note_missing_figures)

    return served.tasks.start(work)
