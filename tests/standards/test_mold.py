import pytest

from tests.worksheets import answer_to, codes, values


def filling(full, temperature="22"):
    return {"empty": "2874.0", "full": full, "temperature": temperature}


def test_fillings_are_averaged_before_rounding():
    # 941.5 / 0.99777 = 943.604 and 942.0 / 0.99730 = 944.550
    answer = answer_to("mold-good", fillings=[filling("3815.5"), filling("3816.0", "24")])
    assert values(answer)["volume"] == "944.1"


def test_millimetres_give_the_same_volume_as_inches():
    lengths = {"top_diameters": ["101.6"] * 6, "bottom_diameters": ["101.6"] * 6, "heights": ["116.4336"] * 3}
    # π × 2² × 4.584 in³ = 943.97 cm³
    assert values(answer_to("mold-good", {"length": "mm"}, **lengths))["linear_volume"] == "944.0"


@pytest.mark.parametrize(
    ("changes", "code", "raised"),
    [
        ({"heights": ["4.602"] * 3}, "mold-outside-d698", False),
        ({"heights": ["4.603"] * 3}, "mold-outside-d698", True),
        ({"heights": ["4.603"] * 3}, "mold-outside-d558", False),
        ({"top_diameters": ["3.984"] * 6, "bottom_diameters": ["3.984"] * 6}, "mold-outside-d698", False),
        ({"top_diameters": ["3.984"] * 6, "bottom_diameters": ["3.983"] * 6}, "mold-outside-d698", True),
        ({"heights": ["4.584"] * 2}, "too-few-measurements", True),
        ({"heights": []}, "missing-reading", True),
        ({"base_plate": True}, "too-few-fillings", True),
        ({"size": "6in"}, "mold-outside-d698", True),
        ({"fillings": [filling("3815.5", "31")]}, "temperature-outside-table", True),
        ({"fillings": [filling("2000")]}, "impossible-reading", True),
        ({"fillings": [filling("9815.5")]}, "implausible-result", True),
    ],
)
def test_each_rule_on_both_sides_of_its_limit(changes, code, raised):
    assert (code in codes(answer_to("mold-good", **changes))) == raised


def test_the_linear_check_is_skipped_when_nothing_was_measured():
    answer = answer_to("mold-good", top_diameters=None, bottom_diameters=None, heights=None)
    assert (values(answer)["volume"], codes(answer)) == ("943.6", [])
