"""The page to send, as Chromium shows it. With BURNTCAKE_TEST_BROWSER set, a missing browser is a failure."""

import json
import os
import random
import re
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest
from conftest import ROOT
from playwright.sync_api import sync_playwright

import verifier
from verifier.rationals import exact

APPENDIX = ROOT / "examples" / "appendix.csv"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-first-run",
]
DESK, PHONE = {"width": 900, "height": 1400}, {"width": 320, "height": 640}
FAIR = "Nobody would gain by swapping."


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        (pytest.fail if os.environ.get("BURNTCAKE_TEST_BROWSER") else pytest.skip)("no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page(has_touch=True)


@pytest.fixture
def visit(tab, tmp_path):
    """Open a division's page, or any text, from a file. It may fetch nothing, and report no error."""
    path, faults = tmp_path / "page.html", []
    listeners = {
        "request": lambda request: request.url == path.as_uri() or faults.append(request.url),
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: faults.append(message.text),
    }

    def open_page(shown, size=DESK):
        path.write_bytes((shown if isinstance(shown, str) else verifier.report(shown).text).encode())
        tab.set_viewport_size(size)
        tab.emulate_media(media="screen")
        tab.goto(path.as_uri())
        return tab

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield open_page
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


@pytest.fixture(scope="module")
def fair():
    return verifier.envy(APPENDIX, ["7/2", "15/4"], ["Alice", "Carl", "Bob"])


@pytest.fixture
def days(tmp_path):
    (tmp_path / "days.csv").write_text("agent,Mon,Tue,Wed,Thu\nAnn,3,1,3,1\nBen,1,1,1,5\nCy,0,0,0,0\n")
    return tmp_path / "days.csv"


def texts(page, selector):
    return [text.replace("\xa0", " ") for text in page.locator(selector).all_inner_texts()]


def cuts(page):
    return page.eval_on_selector_all("[role=slider]", "all => all.map(cut => cut.ariaValueText)")


def along(page, part):
    """The point on the screen of a cut's handle, were it that far along the cake."""
    page.locator("#strip").scroll_into_view_if_needed()
    box = page.locator("#strip").bounding_box()
    return box["x"] + part * box["width"], box["y"] + 12


def drag(page, start, end):
    page.mouse.move(*along(page, start))
    page.mouse.down()
    page.mouse.move(*along(page, end), steps=2)
    page.mouse.up()


def test_it_says_who_gets_what_and_why(visit, days):
    page = visit(verifier.envy(days, ["7/3", 3], ["Ann", "Cy", "Ben"]))
    assert texts(page, ".verdict strong") == [FAIR]
    assert texts(page, "#people h3") == [
        "Ann gets Mon to a third of Wed",
        "Cy gets a third of Wed to the end of Wed",
        "Ben gets all of Thu",
    ]
    assert texts(page, "#people p")[:2] == [
        "To Ann, that is worth 5. The best of the other pieces, Cy's, is worth 2, so a swap would lose 3.",
        "To Cy, that is worth 0. The best of the other pieces, Ann's, is worth exactly as much, so a swap "
        "would gain nothing.",
    ]
    assert texts(page, ".axis span") == ["Mon", "Tue", "Wed", "Thu"]
    page.get_by_text("The numbers that each person gave").click()
    assert page.locator("dd").first.inner_text() == "Mon: 3; Tue: 1; Wed: 3; Thu: 1"


def test_an_audit_names_the_envious(visit):
    page = visit(verifier.envy(APPENDIX, [1, 3.5], ["Alice", "Bob", "Carl"]))
    assert texts(page, ".verdict strong") == ["Alice, Bob and Carl would gain by swapping."]
    assert texts(page, "#trial") == [
        "As divided above, Carl envies Alice, Bob envies Alice and Alice envies Bob."
    ]


def test_envy_that_floating_point_would_miss_is_found(visit):
    page = visit(verifier.envy({"A": [1, 1], "B": [1, 1]}, [1 - Fraction(1, 10**400)], ["A", "B"]))
    assert texts(page, ".verdict strong") == ["Nobody would gain more than a trace by swapping."]
    assert texts(page, ".row p")[0] == "A: 0 to about 1, worth about 1. ▲ Envies B by 2×10^−400."


def test_the_values_are_those_of_the_engine(visit, fair):
    import sympy

    rng, x, page = random.Random(0), sympy.Symbol("x"), visit(fair)
    for degree in (0, 0, 0, 1, 1, 3):
        cake = {}
        for name in "ABCD":
            breaks = [-2, *(Fraction(k, 7) for k in sorted(rng.sample(range(-13, 21), 4))), 3]
            terms = (sum(rng.randint(-9, 9) * x**k for k in range(degree + 1)) for _ in breaks)
            cake[name] = list(zip(breaks, breaks[1:], terms, strict=False))
        places = sorted(Fraction(rng.randint(-6, 9), 3) for _ in range(3))
        audit = verifier.envy(cake, places, rng.sample("ABCD", 4))
        found = page.evaluate(
            "text => (d => assess(d, d.borders))(readDivision(text)).map(p => p.values.map(String))",
            audit.certificate.text,
        )
        assert found == [list(map(exact, row)) for row in audit.values.values()]


def test_a_rounded_number_says_so(visit, fair):
    shown = {
        "0": "0",
        "-3/2": "−1.5",
        "50/3": "about 16.67",
        "1/3000": "about 0.0003333",
        "30864/25": "1,234.56",
        "3703703/3": "about 1,234,568",
        "9999999/10000000": "about 1",
        "100": "100",
        f"{10**30}": "1×10^30",
        f"{10**30 - 1}": "about 1×10^30",
        f"-2/{3 * 10**30}": "about −6.667×10^−31",
    }
    page, write = visit(fair), "all => all.map(text => decimal(Fraction.parse(text)))"
    assert page.evaluate(write, list(shown)) == list(shown.values())
    rng = random.Random(0)
    parts = (Fraction(rng.randint(-(10**k), 10**k), rng.choice((1, 8, 3, 999))) for k in [*range(9)] * 200)
    numbers = [part * Fraction(10) ** rng.randint(-20, 20) for part in parts]
    for number, text in zip(numbers, page.evaluate(write, list(map(exact, numbers))), strict=True):
        read = Fraction(re.sub("about |,", "", text).replace("−", "-").replace("×10^", "e"))
        assert text.startswith("about") == (read != number) and abs(read - number) <= abs(number) / 2000


def test_dragging_a_cut_shows_who_would_envy_whom(visit, days):
    page = visit(verifier.envy(days, ["7/3", 3], ["Ann", "Cy", "Ben"]))
    drag(page, 7 / 12, 1 / 8)
    assert cuts(page) == ["half of Mon", "the end of Wed"]
    assert texts(page, "#trial") == ["With your cuts, Ann would envy Cy."]
    assert texts(page, ".row p")[0] == "Ann: Mon to half of Mon, worth 1.5. ▲ Envies Cy by 4."
    assert texts(page, "#people h3")[0] == "Ann gets Mon to a third of Wed"  # the division itself stays
    page.get_by_role("button", name="Put the cuts back").click()
    assert cuts(page) == ["a third of Wed", "the end of Wed"]
    assert texts(page, "#trial") == ["As divided above, nobody envies anybody."]


def test_a_disconnected_division_is_valued_by_whole_pieces(visit):
    page = visit(verifier.divide({"A": [3, 4, 3], "B": [0, 5, 0], "C": [0, 0, 0]}, connected=False))
    assert texts(page, ".verdict strong") == [FAIR]  # though A values B's slice over each of its own
    assert texts(page, "#people h3") == ["A gets 2 parts", "B gets the part from 1 to 2", "C gets nothing"]
    assert texts(page, "#people li li") == ["0 to 1", "2 to 3"]
    assert "Its checker confirmed a proof that no envy-free division is better" in page.inner_text("#said")
    drag(page, 1 / 3, 0)
    assert texts(page, ".row p")[0] == "A: 2 to 3, worth 3. ▲ Envies B by 4."


def test_a_bisection_shows_the_envy_that_remains(visit):
    division = verifier.divide(APPENDIX, method="bisect", delta="1/2")
    page = visit(division)
    assert page.locator(".verdict.unfair").count() == 1
    page.get_by_text("What burntcake's checker confirmed").click()
    assert page.locator("#quoted details p").inner_text() == division.certificate.claim


def test_ranges_are_drawn_at_their_true_lengths(visit, tmp_path):
    (tmp_path / "land.csv").write_text("heir,0-10 m,10-40 m\nAnn,1,3\nBen,1,3\n")
    page = visit(verifier.envy(tmp_path / "land.csv", ["20 m"], ["Ann", "Ben"]), PHONE)
    drag(page, 1 / 2, 1 / 8)
    assert cuts(page) == ["5 m"]
    assert texts(page, ".row p")[0] == "Ann: 0 m to 5 m, worth 0.5. ▲ Envies Ben by 3."
    assert texts(page, ".axis span:visible") == ["0 m", "10 m", "20 m", "30 m", "40 m"]
    outline = page.locator("path.good").first.get_attribute("d")
    assert len(set(re.findall(r" (\d+\.\d\d)L", outline))) == 1  # 1 in 10 m is as high as 3 in 30 m


def test_cuts_on_one_spot_come_apart_either_way(visit):
    page = visit(verifier.envy({name: [1] * 4 for name in "ABC"}, [2, 2], ["A", "B", "C"]))
    drag(page, 1 / 2, 1 / 4)
    assert cuts(page) == ["1", "2"]
    drag(page, 1 / 4, 3 / 4)  # it pushes the other
    assert cuts(page) == ["3", "3"]
    drag(page, 3 / 4, 1.05)
    assert cuts(page) == ["3", "4"]


def test_the_keyboard_moves_a_cut(visit):
    page = visit(verifier.envy({"A": [1, 1], "B": [1, 1]}, [1], ["A", "B"]))
    page.keyboard.press("Tab")
    for key, cut, said in [
        ("ArrowRight", "1.01", "With your cuts, B would envy A."),
        ("ArrowLeft", "1", "As divided above, nobody envies anybody."),
        ("PageDown", "0.8", "With your cuts, A would envy B."),
        ("End", "2", "With your cuts, B would envy A."),
        ("ArrowUp", "2", "With your cuts, B would envy A."),
        ("Tab", "2", "With your cuts, B would envy A."),
        ("Enter", "1", "As divided above, nobody envies anybody."),
    ]:
        page.keyboard.press(key)
        assert (cuts(page), texts(page, "#trial")) == ([cut], [said]), key


def test_a_moved_cut_keeps_to_the_grid(visit, tmp_path):
    (tmp_path / "day.csv").write_text("agent,8:00-10:00,10:00-13:15\nAnn,3,2\nBen,3,2\n")
    page = visit(verifier.divide(tmp_path / "day.csv", step="45min", prove=True))
    assert "7 steps of 45 min. It says that its checker confirmed a proof" in texts(page, "#verdict")[0]
    assert "piece would end that: " in texts(page, "#said")[0]
    page.locator("[role=slider]").focus()
    seen = []
    for key in ["Home", *["ArrowRight"] * 7]:
        page.keyboard.press(key)
        seen += cuts(page)
    assert seen == ["08:00", "08:45", "09:30", "10:15", "11:00", "11:45", "12:30", "13:15"]
    page.mouse.move(*along(page, 1))
    page.mouse.down()
    page.mouse.move(*along(page, 0.47))
    page.mouse.up()
    assert cuts(page) == ["10:15"]


def test_a_finger_moves_a_cut_and_nothing_is_wider_than_a_phone(visit):
    names = ["W" * 200, *"ABCDEF"]
    page = visit(verifier.envy({name: [1] * 8 for name in names}, range(1, 7), names), PHONE)
    screen = page.context.new_cdp_session(page)
    start, end = (dict(zip("xy", along(page, part), strict=True)) for part in (6 / 8, 7 / 8))
    for kind, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert cuts(page) == ["1", "2", "3", "4", "5", "7"]
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert page.locator(".controls").bounding_box()["height"] < PHONE["height"] / 2


def test_in_print_the_controls_go_and_a_moved_cut_is_owned_up_to(visit, fair):
    page = visit(fair)
    page.locator("[role=slider]").first.press("Home")
    page.emulate_media(media="print")
    printed = page.inner_text("main")
    assert FAIR in printed and "With your cuts" in printed
    assert "Drag a cut" not in printed and page.locator("button:visible").count() == 0
    assert page.locator("svg:visible").count() == 3
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 2


def test_names_stay_text(visit, tmp_path):
    names = [
        "</script><b>x</b>",
        "<!--<script>",
        "<img src=x>",
        "$style ${x}",
        "__proto__",
        "李 & 😀",
        "\u202ea\x1b",
    ]
    (tmp_path / "cake.csv").write_text("agent,<img src=x>,</script>\nA,1,2\nB,2,1\n")
    page = visit(verifier.envy({name: [1, -2] for name in names}, [1] * 6, names))
    assert texts(page, "#people h3 bdi:first-child") == [*names[:-1], r"\u202ea\u001b"]
    assert page.locator("img, bdi *").count() == 0
    page = visit(replace(verifier.envy(tmp_path / "cake.csv", [1], ["A", "B"]), doubts=("<i>row 1</i>",)))
    assert texts(page, ".axis span") == ["<img src=x>", "</script>"]
    assert texts(page, ".doubt bdi") == ["<i>row 1</i>"]


def test_the_saved_certificate_is_accepted(visit, tmp_path):
    division = verifier.envy({"<é😀>": [1, 3], "B": [2, 2]}, [1], ["B", "<é😀>"])
    page = visit(verifier.report(division).text.replace("\n", "\r\n"))  # as mail may deliver it
    assert texts(page, ".verdict strong") == [FAIR]
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the certificate").click()
    assert verifier.check(download.value.path()).claim == division.certificate.claim


def edited(division, edit):
    def change(match):
        document = json.loads(match[2])
        edit(document)
        return match[1] + json.dumps(document)

    return re.sub(r'(id="certificate">)([^<]*)', change, verifier.report(division).text)


def move_cut(document, place):
    document["pieces"][0]["end"] = document["pieces"][1]["start"] = place


def test_a_moved_cut_is_caught_by_the_arithmetic_alone(visit, fair):
    forged = replace(fair.certificate, text=fair.certificate.text.replace('"7/2"', '"1"'))
    page = visit(replace(fair, certificate=forged))  # so the checksum fits
    assert "gives the greatest envy as 0, but it is 8.5." in page.inner_text(".verdict.broken")
    assert "a swap would gain 8.5" in page.inner_text("#people")


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda d: move_cut(d, "1"), "but it is 8.5"),
        (lambda d: d["valuations"][0].update(densities=[["0"]] * 3), "changed after it was made"),
        (lambda d: d["pieces"][1].update(start="3"), "overlap, or leave a gap"),
        (lambda d: d["pieces"].pop(), "do not cover the same cake"),
        (lambda d: d["valuations"].pop(), "exactly one valuation"),
        (lambda d: d["valuations"][0]["breaks"].reverse(), "out of order"),
        (lambda d: move_cut(d, "1/0"), "not written as p or p/q"),
        (lambda d: d.update(pieces=[]), "could not be checked"),
    ],
)
def test_a_tampered_certificate_is_not_vouched_for(visit, fair, edit, said):
    shown = visit(edited(fair, edit)).inner_text("main")
    assert said in shown and "Do not rely on it" in shown
    assert FAIR not in shown and "checker" not in shown


def test_tampered_words_are_not_shown(visit, fair):
    shown = visit(verifier.report(fair).text.replace("half of part 4", "all of it")).inner_text("main")
    assert "changed after it was made" in shown and "all of it" not in shown


def test_without_its_script_the_page_claims_no_check(browser, fair, tmp_path):
    text, path = verifier.report(fair).text, tmp_path / "page.html"
    for scripts, content in ((False, text), (True, text.replace("gain.p > 0n", "false"))):
        path.write_text(content, encoding="utf-8")
        page = browser.new_page(java_script_enabled=scripts)
        page.goto(path.as_uri())
        shown = page.inner_text("main")
        assert "Nothing has been recomputed here" in shown and "Alice: part 1 to half of part 4" in shown
        page.close()
