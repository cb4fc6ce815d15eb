"""What the forms do to a building file's text. They change only what the user changed."""

from contextlib import suppress
from typing import Any

from tierod.core.errors import InputError
from tierod.core.spec import key_of
from tierod.formats.register.building_text import data_in
from tierod.formats.yaml_edit import as_read, carried_over, rewritten
from tierod.workbench import checks


def form_data(text: str) -> dict[str, Any]:
    """Tidied, with keys and choices as the forms know them, unless the file has faults."""
    typed, tidy = data_in(text), {}
    with suppress(InputError):
        tidy = checks.tidy_data(text)
    # Reading a file upgrades it, but its text stays in the format that it has.
    own = {key: value for key, value in tidy.items() if key not in ("format", "lv3")}
    return {key_of(k): own.get(key_of(k), v) for k, v in typed.items()} if tidy else typed


def with_form_data(text: str, data: dict[str, Any]) -> str:
    """`data` is what a form has made of `form_data(text)`."""
    if not data_in(text):
        return rewritten("\n".join(line for line in text.split("\n") if line[:1] == "#"), data)
    return rewritten(text, carried_over(data_in(text), as_read(form_data(text)), as_read(data)))
