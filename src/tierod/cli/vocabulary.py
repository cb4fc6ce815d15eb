"""`tierod vocabulary`"""


def vocabulary() -> None:
    """Print the words that tierod understands in inventories, as a file for --vocabulary."""
    from tierod.cli.console import print_utf8
    from tierod.formats.inventory.vocabulary import BUILT_IN

    print_utf8(BUILT_IN.read_text(encoding="utf-8"))
