"""XML from outside, parsed with entities and external references refused."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from tierod.core.errors import InputError
from tierod.formats.numbers import parse_number
from tierod.formats.text import MIB, check_readable, decode

MAX_BYTES = 512 * MIB


def read_xml(path: Path) -> Element:
    check_readable(path, MAX_BYTES)
    return parse_xml(path.read_bytes(), str(path))


def parse_xml(data: bytes, source: str) -> Element:
    # Decoded first, since editors change a file's encoding and leave its declaration.
    text = decode(data, source).text.lstrip()
    try:
        root: Element = fromstring(text)
    except DefusedXmlException:
        raise InputError(f"{source} declares XML entities, which tierod does not read.") from None
    except ParseError as error:
        raise InputError(f"{source} is not valid XML, or is cut short: {error}.") from None
    return root


def named(root: Element, name: str) -> Iterator[Element]:
    """The elements of that name at any depth, in any namespace."""
    return (element for element in root.iter() if element.tag.rpartition("}")[2] == name)


def only(root: Element, name: str, source: str) -> Element:
    element = next(named(root, name), None)
    if element is None:
        raise InputError(f"{source} has no <{name}> element.")
    return element


def number(element: Element, attribute: str, source: str) -> float:
    value = parse_number(element.get(attribute, ""))
    if value is None:
        tag = element.tag.rpartition("}")[2]
        raise InputError(f"{source}: <{tag}> needs a number for {attribute}.")
    return value
