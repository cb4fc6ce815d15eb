"""The view in 3D of a block model's report."""

from block_cases import box, obj_text, with_own

import tierod


def test_a_mechanism_turns_and_moves_with_no_network(page, tmp_path):
    text = obj_text([box(0, 0, 0.6, 1), box(0, 1, 0.6, 2)]).replace("stone1", "</script><b>")
    data = with_own(tmp_path, text, directions="+x", mechanisms=1)
    tierod.assess(data).save(tmp_path / "r.html", lang="it")
    page.goto((tmp_path / "r.html").as_uri())
    canvas, seen = page.locator(".scene canvas"), set()

    def is_new():
        picture = canvas.evaluate("canvas => canvas.toDataURL()")
        return picture not in seen and not seen.add(picture)

    assert is_new()
    canvas.press("ArrowLeft")
    assert is_new()
    page.get_by_label("Spostamento").fill("0")
    assert is_new()
    assert not is_new()
    page.get_by_role("button", name="Avvia").click()
    page.wait_for_timeout(300)
    page.get_by_role("button", name="Pausa").click()
    assert is_new()
    assert page.locator("main b").count() == 0
