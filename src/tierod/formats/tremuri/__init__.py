"""TREMURI's text models. The layout is that of examples and open readers; no manual was at hand."""

from tierod.formats.tremuri.model import read_tremuri

__all__ = ["read_tremuri"]
