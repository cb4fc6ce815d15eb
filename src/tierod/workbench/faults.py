"""Whatever goes wrong, as one plain sentence for the page."""

import errno

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register.rows import BinnedError, NoBuildingError
from tierod.formats.register.store import ConflictError
from tierod.report.language import LANGUAGES, Language, language
from tierod.workbench.scratch import Scratch, UploadGoneError

EXPECTED = (InputError, RequestValidationError, OSError, OverflowError)
_KINDS: dict[type, str] = {
    BinnedError: "binned",
    NoBuildingError: "no_building",
    UploadGoneError: "upload_gone",
}


def language_of(request: Request) -> Language:
    prefers_italian = request.headers.get("accept-language", "").startswith("it")
    asked = request.query_params.get("lang", "").lower()
    return language(asked if asked in LANGUAGES else "it" if prefers_italian else "en")


def sentence(error: BaseException, scratch: Scratch, lang: Language) -> str:
    return scratch.without_paths(lang(_phrase(error, scratch)))


def refusal(request: Request, error: Exception) -> JSONResponse:
    is_italian = request.query_params.get("lang") == "it"
    text = sentence(error, request.app.state.served.scratch, language("it" if is_italian else "en"))
    status = (
        409 if isinstance(error, ConflictError) else 422 if isinstance(error, EXPECTED) else 500
    )
    kind = {"kind": _KINDS[type(error)]} if type(error) in _KINDS else {}
    return JSONResponse({"error": text, **kind}, status)


def _phrase(error: BaseException, scratch: Scratch) -> str:
    # The writers of results word a full disk themselves, and name a file that nobody chose.
    cause = error.__context__ if isinstance(error, InputError) else error
    is_of_a_writer = cause is error or "cannot be written" in str(error)
    if is_of_a_writer and isinstance(cause, OSError) and _is_for_want_of_space(cause):
        return say(
            "The temporary folder, {folder}, is full: free some space there, and try again.",
            folder=str(scratch.folder.parent),
        )
    match error:
        case InputError():
            return error.args[0]  # type: ignore[no-any-return]
        case RequestValidationError() | OverflowError():
            return say("The request is not of the form expected.")
        case OSError():
            return say(
                "A temporary file in {folder} cannot be used: {cause}.",
                folder=str(scratch.folder.parent),
                cause=str(error.strerror or error),
            )
    return say("tierod failed: {cause}", cause=str(error))


def _is_for_want_of_space(error: OSError) -> bool:
    """GDAL and polars give only the system's words for it."""
    words = ("No space left", "disk is full", "not enough space")
    return error.errno in (errno.ENOSPC, errno.EDQUOT) or any(w in str(error) for w in words)
