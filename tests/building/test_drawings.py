"""The drawings and tables of a described building, against the sizes that its file states."""

from itertools import combinations
from math import asin, pi

import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from support import CASES

import tierod
from tierod.building.description.walls import Opening
from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.formats.yaml_file import parse_yaml
from tierod.jobs.building.loading import load
from tierod.report.building import elevations, plans
from tierod.report.building.axonometry import axonometry
from tierod.report.building.description import description_section
from tierod.report.documents.blocks import Grid, Paragraph, Picture
from tierod.report.figures import SKY, styled
from tierod.report.language import language

ENGLISH = language("en")


def case(name):
    return parse_yaml((CASES / name).read_text(encoding="utf-8"), name).data


def taken_down(data):
    building = load(data).building
    return gravity_of(building, basis_of(building, Attachments()))


def texts(figure):
    return [text for axes in figure.axes for text in axes.texts]


def words(figure):
    return [text.get_text() for text in texts(figure)]


def test_a_turned_plan_is_in_the_files_coordinates_with_names_and_sizes():
    """The apse's chord is 5 m and its rise 2.5 m, so it is a half circle."""
    layout = taken_down(case("apse.yaml")).layout
    figure = plans.plan(layout, 1, ENGLISH)
    written = " | ".join(words(figure))
    for label in ("south  12.00 × 0.70", f"apse  {2.5 * pi:.2f} × 0.60", "cross vault", "6.70"):
        assert label in written
    south = next(text for text in texts(figure) if text.get_text().startswith("south"))
    assert south.get_rotation() == pytest.approx(np.degrees(asin(0.6)))
    assert (
        shapely.LineString([(0, 0), (9.6, 7.2)]).distance(shapely.Point(south.get_position())) < 1
    )


def test_an_elevation_places_and_sizes_its_openings_in_the_readers_language():
    layout = taken_down(case("house.yaml")).layout
    rows = elevations.arranged(layout, layout.description.walls[3:])
    found = words(elevations.elevations(layout, rows, language("it")))
    assert {"east", "t = 0,45", "3,40", "6,60", "2,90", "1,20", "1,50", "+0,90", "7,00"} <= set(
        found
    )


def test_a_round_arch_is_drawn_with_its_area():
    door = Opening(storey=1, at=1, width=2, height=3, rise=1)
    outline = elevations.opening_outline(door, 4)
    assert outline.area == pytest.approx(4 + pi / 2, rel=1e-3)
    assert outline.bounds == pytest.approx((1, 4, 3, 7))


@pytest.mark.parametrize("name", ["apse.yaml", "house.yaml"])
def test_no_two_labels_overlap_and_every_figure_fits_a4(name):
    pictures = [b for b in description_section(taken_down(case(name))) if isinstance(b, Picture)]
    for picture in pictures[1:]:
        with styled():
            figure = picture.source(ENGLISH)
            renderer, boxes = FigureCanvasAgg(figure).get_renderer(), []
            for text in texts(figure):
                angle = text.get_rotation()
                text.set_rotation(0)
                box = shapely.box(*text.get_window_extent(renderer).padded(-0.5).extents)
                boxes.append(shapely.affinity.rotate(box, angle))
        assert len(boxes) > 5
        assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
        assert (figure.get_size_inches() <= (6.7, 8.8)).all()


def test_the_roof_hides_the_vaults_until_the_view_is_opened():
    figure = axonometry(taken_down(case("apse.yaml")).layout, ENGLISH)
    shades = (axes.images[0].get_array() for axes in figure.axes)
    hue = np.divide(to_rgb(SKY), sum(to_rgb(SKY)))
    whole, opened = (
        (abs(image / image.sum(axis=2, keepdims=True) - hue) < 0.01).all(axis=2).mean()
        for image in shades
    )
    assert whole < 0.01 < 0.08 < opened


def test_the_tables_add_up_to_the_weight_worked_by_hand():
    """34 m of wall, 6.6 m high, less ten windows and a door; and floors of 70 m2."""
    weight = 18 * 0.45 * (34 * 6.6 - 10 * 1.8 - 2.88) + 70 * 5.5
    blocks = description_section(taken_down(case("house.yaml")))
    totals = [b.rows[-1][-1] for b in blocks if isinstance(b, Grid) and b.rows[-1][0] == "In all"]
    assert totals == [f"{weight:,.1f}"] * 2


def test_a_building_of_many_walls_says_what_is_left_out():
    walls = [
        {
            "name": f"w{i}",
            "from": [3 * i, 0],
            "to": [3 * i, 4],
            "thickness": 0.5,
            "masonry": "stone",
        }
        for i in range(60)
    ]
    data = case("apse.yaml") | {"walls": walls, "vaults": [], "roofs": []}
    blocks = list(description_section(taken_down(data)))
    notes = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
    assert "Of the 60 walls, the 36" in notes
    assert "first 40 of 60 rows" in notes
    last = blocks[-1].rows
    assert [last[-2][0], last[-2][1]] == ["20 lighter parts", f"{20 * 12 * 21:,.1f}"]


def test_a_report_with_no_frame_has_the_section_and_keeps_names_as_text(tmp_path):
    data, name = case("apse.yaml"), "<b>$x_{1}$ ~a~"
    data["walls"][1]["name"] = name
    tierod.assess(data).save(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Weights, thrusts and reactions" in page
    assert name not in page
    with styled():
        figure = plans.plan_and_elevations(taken_down(data).layout, ENGLISH)
    assert name in words(figure)
    assert not any(text.get_parse_math() for text in texts(figure))
