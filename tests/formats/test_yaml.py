import pytest

from tierod import InputError
from tierod.formats.yaml_file import parse_yaml

ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ALIAS_BOMB, "expands to more than"),
        ("a: " + "[" * 5000, "nested more than 30 deep"),
        ("a: &a [*a]", "refers to nothing"),
        ("a: 1\nb: 2\na: 3", 'line 3: "a" is given twice'),
        ("a:\n\tb: 1", "line 2.*tabs"),
        ("- 1", "name: value"),
    ],
)
def test_faulty_yaml_is_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "file")


def test_anchors_and_merges_work_as_the_yaml_specification_says():
    data = parse_yaml("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}\nc: *a", "file").data
    assert (data["b"], data["c"]) == ({"x": "1", "y": "3"}, {"x": "1", "y": "2"})
