"""What a register holds of one building."""

from hashlib import sha256
from typing import Any

Record = dict[str, Any]


def digest_of(content: str | bytes) -> str:
    return sha256(content.encode() if isinstance(content, str) else content).hexdigest()
