"""Files for the browser to save."""

from collections.abc import Callable
from mimetypes import guess_type
from pathlib import Path
from urllib.parse import quote

from fastapi import Response
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from tierod.workbench.scratch import Scratch, safe_name


def download(name: str, content: bytes) -> Response:
    plain, quoted = safe_name(name), quote(safe_name(name))
    named = f'filename="{plain}"' if plain == quoted else f"filename*=utf-8''{quoted}"
    return Response(
        content,
        media_type=guess_type(plain)[0] or "application/octet-stream",
        headers={"Content-Disposition": f"attachment; {named}"},
    )


def written_download(name: str, write: Callable[[Path], None], scratch: Scratch) -> FileResponse:
    """For what may be too large to hold in memory."""
    path = scratch.new_file(name)
    try:
        write(path)
    except BaseException:
        scratch.discard(path)
        raise
    return FileResponse(path, filename=path.name, background=BackgroundTask(scratch.discard, path))
