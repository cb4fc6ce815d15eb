"""The words by which drawings and tables call the parts of a building."""

from tierod.building.description.coverings import Floor, Roof, Stair, Vault
from tierod.building.description.members import Member
from tierod.core.phrases import formula, joined, say

_FLOORS = {
    "rigid": say("rigid floor"),
    "timber": say("timber floor"),
    "double_planks": say("double planks"),
    "steel_and_tile": say("steel and tile"),
    "vault": say("vaulted floor"),
}
_VAULTS = {
    "barrel": say("barrel vault"),
    "cross": say("cross vault"),
    "cloister": say("cloister vault"),
    "dome": say("dome"),
}
_ROOFS = {
    "trusses": say("roof on trusses"),
    "purlins": say("roof on purlins"),
    "rafters": say("roof on thrusting rafters"),
    "propped_rafters": say("roof on propped rafters"),
}


def kind_of(part: Floor | Stair | Vault | Roof) -> str:
    if isinstance(part, Stair):
        return say("stair")
    if isinstance(part, Roof):
        return _ROOFS[part.structure]
    return _VAULTS[part.kind] if isinstance(part, Vault) else _FLOORS[part.kind]


def section_of(member: Member) -> str:
    if member.steel:
        size: str = member.steel
    elif member.diameter:
        size = formula("Ø {d:.2f}", d=member.diameter)
    else:
        size = formula("{b:.2f} × {h:.2f}", b=member.width, h=member.depth)
    count = f"{member.count} ×" if member.count > 1 else None
    return joined(
        filter(None, (count, member.masonry or member.timber or member.concrete, size)), " "
    )
