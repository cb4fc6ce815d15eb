"""Writing NRML 0.5."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tierod.core.arrays import Floats
from tierod.territory.fragility import Discrete


def nrml(model: Element) -> str:
    root = Element("nrml", xmlns="http://openquake.org/xmlns/nrml/0.5")
    root.append(model)
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode") + "\n"


def fragility_model(
    description: str, states: Sequence[str], functions: Mapping[str, Discrete]
) -> Element:
    """`functions` are by taxonomy."""

    def listed(values: Floats) -> str:
        return " ".join(f"{value:.7g}" for value in values)

    model = Element(
        "fragilityModel", id="tierod", assetCategory="buildings", lossCategory="structural"
    )
    SubElement(model, "description").text = description
    SubElement(model, "limitStates").text = " ".join(states)
    for taxonomy, function in functions.items():
        element = SubElement(model, "fragilityFunction", id=taxonomy, format="discrete")
        SubElement(element, "imls", imt=function.measure).text = listed(function.levels)
        for state, chances in zip(states, function.chances, strict=True):
            SubElement(element, "poes", ls=state).text = listed(chances)
    return model
