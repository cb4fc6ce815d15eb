import pytest
from support import CASES

import tierod

INVENTORY = CASES / "inventory.csv"
SARDINIA = [{"typology": "church", "lon": 9.11, "lat": 39.22}]


@pytest.mark.parametrize(
    ("name", "loose", "exact"),
    [
        ("distance", 5, [5]),
        ("use_class", 3, "III"),
        ("floor", "9,12,0.3,3", (9, 12, 0.3, 3)),
        ("periods", 0.3, [0.3]),
    ],
)
def test_site_takes_arguments_as_the_command_line_does(name, loose, exact):
    near = {"zone": "Z2", "magnitude": 6.5, "pulse_on_site": True}
    assert tierod.site(**near, **{name: loose}) == tierod.site(**near, **{name: exact})


@pytest.mark.parametrize(
    ("job", "name", "text", "exact"),
    [
        (tierod.scenario, "pga", "0,2", 0.2),
        (tierod.scenario, "earthquake", "6.3,9.1,39.3", (6.3, 9.1, 39.3)),
        (tierod.risk, "years", "30", 30),
    ],
)
def test_numbers_may_be_given_as_text(job, name, text, exact):
    assert job(SARDINIA, **{name: text}).table.equals(job(SARDINIA, **{name: exact}).table)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tierod.site(zone=2), 'Did you mean "Z2"'),
        (lambda: tierod.scenario(INVENTORY, pga=[0.1, 0.2]), "pga takes a number"),
        (lambda: tierod.curves("M3", storeys=2.5), "storeys takes a whole number"),
        (lambda: tierod.mean_damage("VIII", 0.89), '"VIII" should be a number'),
    ],
)
def test_an_argument_of_the_wrong_kind_is_an_input_error(call, message):
    with pytest.raises(tierod.InputError, match=message):
        call()
