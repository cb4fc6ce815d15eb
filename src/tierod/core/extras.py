"""Libraries that only an extra installs."""

from importlib.util import find_spec

from tierod.core.errors import InputError


def require(extra: str, *modules: str) -> None:
    if any(find_spec(module) is None for module in modules):
        raise InputError(
            f'This needs the "{extra}" extra. In the checkout: pip install ".[{extra}]"'
        )
