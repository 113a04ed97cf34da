"""Good sheets of the index tests with realistic scatter, and slips of one key to put in them.

The physics here is written apart from Subgrade's: water follows Kell's short formula.
"""

import copy

from standards.worksheet import calculate


def water(celsius):
    return 1 - (celsius + 288.9414) / (508929.2 * (celsius + 68.12963)) * (celsius - 3.9863) ** 2


def tin(rng, content, moist):
    tare = rng.uniform(28, 36)
    dry = moist / (1 + content / 100)
    return {"tare": f"{tare:.2f}", "tare_and_wet": f"{tare + moist:.2f}", "tare_and_dry": f"{tare + dry:.2f}"}


def d2216(rng, count):
    """Tins scatter by 2.7 % of their water content."""
    content = rng.uniform(3, 60)
    tins = [tin(rng, content * rng.gauss(1, 0.027), rng.uniform(110, 260)) for _ in range(count)]
    return "d2216-19", {"procedure": "B", "largest_particle": "no4", "specimens": tins}


def full_flask(rng, mass, volume, celsius, solids=0, gravity=1):
    return f"{mass + solids + (volume - solids / gravity / water(20)) * water(celsius) + rng.gauss(0, 0.02):.2f}"


def d854(rng, count):
    """Trials scatter by 0.006, as in Table 3."""
    gravity = rng.uniform(2.58, 2.82)
    room = rng.uniform(19, 27)
    trials = []
    for _ in range(count):
        mass = round(rng.uniform(150, 180), 2)
        volume = round(rng.gauss(499.6, 0.2), 2)
        celsius = round(rng.gauss(room, 0.4), 1)
        pan = round(rng.uniform(280, 330), 2)
        solids = round(rng.uniform(50, 100), 2)
        trial = {
            "pycnometer_mass": f"{mass:.2f}",
            "pycnometer_volume": f"{volume:.2f}",
            "pycnometer_check_mass": f"{rng.gauss(mass, 0.015):.2f}",
            "temperature": f"{celsius:.1f}",
            "pycnometer_water_soil": full_flask(rng, mass, volume, celsius, solids, rng.gauss(gravity, 0.0055)),
            "tare": f"{pan:.2f}",
            "tare_and_dry": f"{pan + solids:.2f}",
        }
        trials.append(trial)
    return "d854-02", {"procedure": "A", "trials": trials}


def gravel(rng, apparent, absorption):
    dry = rng.uniform(3000, 6000)
    masses = {"oven_dry": dry, "ssd": dry * (1 + absorption / 100), "in_water": dry * (1 - 1 / apparent)}
    return {name: f"{mass:.1f}" for name, mass in masses.items()}


def c127(rng, count):
    apparent = rng.uniform(2.58, 2.95)
    absorption = rng.uniform(0.4, 3.5)
    shares = {1: ["100"], 2: ["55", "45"], 3: ["40", "35", "25"]}[count]
    rows = [
        gravel(rng, rng.gauss(apparent, 0.025), absorption * rng.lognormvariate(0, 0.18)) | {"percent": share}
        for share in shares
    ]
    return "c127-04", {"fractions": rows}


def sop_75(rng, count):
    """`count` is the number of points on the flask's curve. With none, the flask is taken by its volume."""
    gravity = rng.uniform(2.58, 2.82)
    celsius = round(rng.uniform(20, 27), 1)
    solids = rng.uniform(50, 100)
    hygroscopic = rng.uniform(0.5, 5)
    readings = {
        "temperature": f"{celsius:.1f}",
        "air_dry_soil": f"{solids * (1 + hygroscopic / 100):.2f}",
        "hygroscopic": tin(rng, hygroscopic, rng.uniform(30, 60)),
        "flask_water_soil": full_flask(rng, 163.42, 499.36, celsius, solids, gravity),
        "passing_no4": "60",
        "coarse": gravel(rng, rng.gauss(gravity + 0.02, 0.06), rng.uniform(0.4, 3.5)),
    }
    if not count:
        return "sop-75", readings | {"pycnometer_mass": "163.42", "pycnometer_volume": "499.36"}
    spread = [round(rng.gauss(18 + 11 * step / (count - 1), 0.5), 1) for step in range(count)]
    points = [{"temperature": f"{at:.1f}", "flask_and_water": full_flask(rng, 163.42, 499.36, at)} for at in spread]
    return "sop-75", readings | {"flask_route": "curve", "flask_calibration": points}


def balance(rng, count):
    """Its span has drifted, at times beyond the tolerance, which is a failure and no slip."""
    drift = rng.gauss(0, 0.00005)
    loads = [100, 500, 2000, 5000][-count:]
    rows = [{"reference": str(load), "indicated": f"{rng.gauss(load * (1 + drift), 0.05):.1f}"} for load in loads]
    return "balance-calibration", {"readability": "0.1", "capacity": "6000", "tolerance": "0.3", "comparisons": rows}


def answer_of(method, readings):
    return calculate({"method": method, "readings": readings})


def _boxes(readings, path=()):
    for key, value in enumerate(readings) if isinstance(readings, list) else readings.items():
        if not isinstance(value, str):
            yield from _boxes(value, (*path, key))
        elif value.replace(".", "").isdecimal():
            yield (*path, key)


def mistyped(rng, text):
    """Mistype a digit, swap two, drop one or double one."""
    place = rng.choice([place for place, character in enumerate(text) if character != "."])
    before = text[:place]
    digit = text[place]
    after = text[place + 1 :]
    ways = [before + rng.choice("0123456789") + after, before + after, before + digit * 2 + after]
    if after[:1].isdecimal():
        ways.append(before + after[0] + digit + after[1:])
    return rng.choice(ways)


def with_slip(rng, readings, under=""):
    """Give the readings with one slip in a box whose path begins with `under`, and that path."""
    slipped = copy.deepcopy(readings)
    *parents, name = rng.choice([path for path in _boxes(slipped) if str(path[0]).startswith(under)])
    row = slipped
    for key in parents:
        row = row[key]
    row[name] = mistyped(rng, row[name])
    return slipped, ".".join(map(str, (*parents, name)))
