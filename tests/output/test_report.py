import copy
import csv
import json
import math
import os
import random
import re
import shutil
import subprocess
from html import escape, unescape
from xml.etree import ElementTree

import pytest

from tests.cli.running import EXAMPLES, PATIENCE, TRAP, answer, invoke, write

HOSTILE = '"><script>alert(1)</script><img src=x>'
BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


@pytest.fixture(scope="module")
def results():
    return {name: answer("solve", EXAMPLES / f"{name}.yaml") for name in ("depots", "backbone", "allocation")}


def report(folder, *results):
    done = invoke("report", *(write(folder / f"{i}.json", json.dumps(each)) for i, each in enumerate(results)))
    assert (done.exit_code, done.stderr) == (0, "")
    return done.stdout


def parsed(page):
    """The body, which is strict enough to be XML."""
    return ElementTree.fromstring(page[page.index("<body>") : page.index("</html>")])


def headings(page):
    return [heading.text for heading in parsed(page).iter("h2")]


def strokes(page, layer):
    path = parsed(page).find(f".//g[@class='{layer}']/path").get("d")
    return [tuple(map(float, re.findall(r"[\d.]+", stroke.removesuffix("h0")))) for stroke in path.split("M")[1:]]


def sites():
    with (EXAMPLES / "data" / "sites.csv").open() as file:
        return {row["site"]: (float(row["x"]), float(row["y"])) for row in csv.DictReader(file)}


def test_a_page_has_the_sections_that_its_result_calls_for(tmp_path, results):
    wanted = ["Cost against bound", "Map", "Gains", "Quotas", "Selection", "Phases"]
    assert headings(report(tmp_path, results["depots"])) == wanted
    assert {"Allocation", "Map"} & set(headings(report(tmp_path, results["allocation"]))) == {"Allocation"}


def test_the_map_is_the_chosen_sites_to_scale_with_north_up(tmp_path, results):
    drawn = strokes(report(tmp_path, results["depots"]), "chosen")
    real = [sites()[name] for name in results["depots"]["selected"]]
    scale = math.dist(*drawn[:2]) / math.dist(*real[:2])
    for (u, v), (x, y) in zip(drawn, real, strict=True):
        offset = (scale * (x - real[0][0]), -scale * (y - real[0][1]))
        assert (u - drawn[0][0], v - drawn[0][1]) == pytest.approx(offset, abs=1)


def test_the_map_is_the_chosen_forest(tmp_path, results):
    drawn = [math.dist(line[:2], line[2:]) for line in strokes(report(tmp_path, results["backbone"]), "forest")]
    real = [math.dist(*map(sites().get, name.split("-"))) for name in results["backbone"]["selected"]]
    assert [length / drawn[0] for length in drawn] == pytest.approx([length / real[0] for length in real], rel=0.01)


def test_neighbours_across_the_date_line_are_drawn_together(tmp_path):
    points = "{west: [0, 179], east: [0, -179], far: [0, 160]}"
    objective = f"objective: {{type: coverage, points: {points}, metric: haversine, radius: 1}}"
    result = answer("solve", write(tmp_path / "i.yaml", objective + "\nconstraint: {type: uniform, k: 1}"))
    (west, _), (east, _), (far, _) = strokes(report(tmp_path, result), "candidate")
    assert (east - west) / (west - far) == pytest.approx(2 / 19, abs=0.01)


@pytest.mark.parametrize(
    "change", [{"path": "gone.yaml"}, {"path": "-"}, {"path": None}, {"elements": 3}, {"set": ["x=1"]}]
)
def test_no_map_of_an_instance_that_is_gone_or_changed(tmp_path, results, change):
    result = {**results["depots"], "instance": {**results["depots"]["instance"], **change}}
    assert "Map" not in headings(report(tmp_path, result))


def test_the_page_does_not_replace_the_instance(tmp_path):
    instance = write(tmp_path / "i.yaml", TRAP)
    done = invoke("report", "-", "-o", instance, stdin=json.dumps(answer("solve", instance)))
    assert (done.exit_code, instance.read_text()) == (2, TRAP)


def test_a_comparison_has_a_row_and_a_curve_for_each(tmp_path, results):
    quality, gains = parsed(report(tmp_path, *results.values())).findall("main/section")[:2]
    assert (len(quality.findall(".//tbody/tr")), len(gains.findall(".//polyline"))) == (3, 3)


@pytest.mark.parametrize(
    ("status", "reason"), [("time-limit", "cut short"), ("interrupted", "cut short"), ("feasible", "not monotone")]
)
def test_a_missing_bound_is_put_down_to_its_cause(tmp_path, results, status, reason):
    result = {**results["allocation"], "status": status, "upper_bound": None, "ratio": None}
    assert reason in parsed(report(tmp_path, result)).find("main/section/p").text


def test_clients_that_nobody_serves_are_named(tmp_path):
    objective = "objective: {type: facility-location, graph: [[a, b, 1], [c, d, 2], [d, e, 1]]}"
    result = answer("solve", "-", stdin=objective + "\nconstraint: {type: uniform, k: 1}")
    assert "reach no chosen site: a, b." in report(tmp_path, result)


def test_a_huge_result_makes_a_small_page(tmp_path, results):
    huge = {**results["allocation"], "selected": list(map(str, range(100_000))), "gains": [1] * 100_000}
    assert len(report(tmp_path, huge)) < 60_000


def hostile_page(folder):
    objective = {"type": "facility-location", "points": {HOSTILE: [0, 0], "<b>": [1, 1]}}
    constraint = {"type": "partition", "groups": {HOSTILE: HOSTILE, "<b>": "<b>"}}
    instance = write(folder / "<b>.json", json.dumps({"objective": objective, "constraint": constraint}))
    return report(folder, *[{**answer("solve", instance), "status": HOSTILE}] * 2)


def test_users_text_stays_text_and_nothing_is_fetched(tmp_path):
    body = parsed(page := hostile_page(tmp_path))
    assert HOSTILE in body.itertext()
    assert not {element.tag for element in body.iter()} & {"script", "img", "b", "link", "a"}
    assert not re.search(r"url\(|@import|https?:", page)


def test_a_damaged_result_is_drawn_or_refused(results):
    rng = random.Random(0)
    for _ in range(150):
        node = result = copy.deepcopy(rng.choice(list(results.values())))
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (isinstance(node[key], dict | list) and node[key] and rng.random() < 0.8):
                break
            node = node[key]
        node[key] = rng.choice([None, "", "x\0", [], {}, 0, -1, 1e299, 10**400, 5e-324, True, [None]])
        done = invoke("report", "-", stdin=json.dumps(result))
        assert (done.exit_code, done.stderr.count("\n")) in [(0, 0), (2, 1)]


# Runs beside the pages, which allow no script of their own, and looks at how the browser has laid them out.
INSPECTOR = """<script>
const fits = (drawn, view) => drawn.width > 100 && drawn.x >= 0 && drawn.y >= 0
  && drawn.x + drawn.width <= view.width && drawn.y + drawn.height <= view.height;
const inspect = ({contentDocument: page}) => ({
  overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
  background: getComputedStyle(page.querySelector("section")).backgroundColor,
  intruders: page.querySelectorAll("script, img, b").length,
  pictures: [...page.querySelectorAll("main > section [role=img]")].filter(svg => !svg.closest("details"))
    .map(svg => fits(svg.getBBox(), svg.viewBox.baseVal)),
});
onload = () => { document.body.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(inspect)) };
</script>"""


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium on the PATH")
def test_chromium_lays_the_pages_out(tmp_path, results):
    pages = [report(tmp_path, results["depots"]), report(tmp_path, results["backbone"])]
    pages += [report(tmp_path, *results.values()), hostile_page(tmp_path)]
    frames = [f'<iframe width="{width}" srcdoc="{escape(page)}"></iframe>' for page in pages for width in (380, 1200)]
    harness = write(tmp_path / "harness.html", '<meta charset="utf-8">' + INSPECTOR + "".join(frames))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    command = [BROWSER, *flags.split(), "--disable-component-update", f"--user-data-dir={tmp_path / 'profile'}"]
    command += ["--no-sandbox"] if os.geteuid() == 0 else []
    done = subprocess.run([*command, "--dump-dom", harness.as_uri()], capture_output=True, text=True, timeout=PATIENCE)
    seen = json.loads(unescape(re.search(r"<body>(.*)</body>", done.stdout)[1]))
    assert [page["pictures"] for page in seen] == [[True] * count for count in (3, 3, 3, 3, 1, 1, 1, 1)]
    assert not any(page["overflows"] or page["intruders"] or page["background"] == "rgba(0, 0, 0, 0)" for page in seen)
