"""Routes that store and show photographs."""

from pathlib import Path

from fastapi import APIRouter, Response

from tierod.formats import photographs
from tierod.formats.text import check_readable
from tierod.workbench.downloads import download
from tierod.workbench.routes.transfers import Upload
from tierod.workbench.served import Served

router = APIRouter()


@router.post("/photographs")
def add(upload: Upload, served: Served) -> dict[str, str]:
    """Gives the entry for a record's `photographs`."""
    path = served.scratch.upload(upload.upload, (".jpg", ".jpeg", ".png"))
    check_readable(path, photographs.MAX_BYTES)
    content = path.read_bytes()
    small, original = served.register.keep(photographs.as_jpeg(content, path.name), content)
    entry = {"digest": small, "original": original, "name": path.name}
    return entry | ({"date": str(date)} if (date := photographs.date_taken(content)) else {})


@router.get("/photographs/{digest}")
def small_copy(digest: str, served: Served) -> Response:
    return Response(served.register.file(digest), media_type="image/jpeg")


@router.get("/originals/{digest}")
def original(digest: str, served: Served, name: str = "photograph") -> Response:
    content = served.register.file(digest)
    ending, named = photographs.ending_of(content) or "", Path(name)
    is_right = named.suffix.lower().replace("jpeg", "jpg") == ending
    return download(name if is_right else named.stem + ending, content)
