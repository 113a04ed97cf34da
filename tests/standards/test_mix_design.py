"""What a mix design says about its own basis. The target is 700 kPa at 28 days throughout."""

from decimal import Decimal

import pytest

from standards.lime import mix_design
from standards.lime.design_basis import Missing, Molding, Specimen
from standards.lime.design_changes import changed_answer
from standards.lime.mix_design import Target, design
from standards.rounding import Step

TARGET = Target(strength="700", unit="kPa", age=28)


def result(lime, *strengths, left_out=(), age=28, unit="kPa", cured_at="23"):
    """Its counted specimens were molded to 15.2, 15.4… kN/m³, at 19, 20… % water."""
    counted = [
        Specimen(f"S{place}", Decimal(strength), Decimal("15.2") + Decimal("0.2") * place, Decimal(19 + place))
        for place, strength in enumerate(strengths)
    ]
    dropped = [Specimen("X", each and Decimal(each), Decimal(12), Decimal(30), True, "Cracked.") for each in left_out]
    return mix_design.Tested(
        label=f"T{lime}",
        lime_content=Decimal(lime),
        planned_age=age,
        age=age,
        unit=unit,
        mean=Decimal(sum(strengths)) / len(strengths),
        lowest=Decimal(min(strengths)),
        highest=Decimal(max(strengths)),
        specimens=len(strengths),
        each_specimen=(*counted, *dropped),
        molding=Molding("kN/m³", Step("0.02"), Decimal("16.00"), Decimal(20), Decimal(cured_at)),
    )


def designed(*tests, target=TARGET, **more):
    return design(tests, "kPa", target, **more)


@pytest.mark.parametrize(
    ("strength", "lime", "age", "is_awaited", "provisional"),
    [
        pytest.param(800, 2, 28, True, True, id="a lower content is awaited"),
        pytest.param(800, 2, 28, False, True, id="a lower content was cancelled"),
        pytest.param(800, 4, 28, True, True, id="more of the content named is awaited"),
        pytest.param(800, 4, 28, False, False, id="a cancelled test's content has another result"),
        pytest.param(800, 6, 28, True, False, id="a higher content is awaited"),
        pytest.param(800, 2, 90, True, False, id="another age is awaited"),
        pytest.param(600, 6, 28, True, True, id="none meets it and a higher content is awaited"),
        pytest.param(600, 6, 7, True, False, id="none meets it and another age is awaited"),
        pytest.param(800, None, 28, True, True, id="a draft's content cannot be read"),
        pytest.param(800, None, 7, True, False, id="it cannot be read, at another age"),
    ],
)
def test_only_a_result_that_could_change_the_answer_makes_it_provisional(strength, lime, age, is_awaited, provisional):
    found = designed(result(4, strength), missing=[Missing(lime and Decimal(lime), age, "T9 is missing", is_awaited)])
    assert found.provisional == provisional
    assert ("provisional" in found.conclusion) == provisional
    assert ("T9 is missing" in " ".join(found.provisional_because)) == provisional


def test_ordinary_work_has_no_caution():
    found = designed(result(2, 500, 520, cured_at="21"), result(4, 800, 820, cured_at="25"))
    assert (found.provisional, found.cautions) == (False, [])


def test_a_specimen_left_out_that_made_a_content_meet_the_target_is_named():
    found = designed(result(4, 720, 740, left_out=[400]), result(6, 900))
    assert found.cautions == [
        "Specimen X of T4 gave 400 kPa, and is left out: Cracked. "
        "With every specimen, the mean for 4 % lime at 28 days would be 620 kPa, not 730. "
        "It meets the target only because of what is left out.",
        "With no specimen left out, the lowest lime content to meet the target would be 6 %.",
    ]


def test_a_specimen_left_out_can_make_a_content_fall_short():
    assert "falls short of the target only because" in designed(result(4, 690, left_out=[710])).cautions[0]


@pytest.mark.parametrize(
    ("test", "mean"),
    [
        (result(4, 800, left_out=[600]), "700"),
        (result(4, 800, left_out=[100], age=7), "450"),
        (result(4, 800, left_out=[None]), None),
        (result(4, 120, left_out=[100], unit="lbf/in.²"), "758"),  # 110 × 6.895
    ],
)
def test_a_specimen_left_out_that_decided_nothing_is_only_stated(test, mean):
    found = designed(test)
    (caution,) = found.cautions
    assert "only because" not in caution
    assert (found.mixtures[0].left_out, found.mixtures[0].mean_with_left_out) == (1, mean)


def test_curing_off_23_degrees_and_procedure_b_are_cautions():
    tests = (result(2, 500, cured_at="40"), result(4, 800, cured_at="40.0"), result(6, 900, cured_at="15"))
    cool, warm, procedure = designed(*tests, procedure="B").cautions
    assert "T6 were cured at 15 °C" in cool
    assert "T2, T4 were cured at 40 °C" in warm
    assert "(1.3.3)" in procedure


def test_the_unit_weight_achieved_is_that_of_the_specimens_that_count():
    (achieved,) = designed(result(4, 720, 740, left_out=[400])).achieved
    # 15.3 / 16 is 95.625 %.
    assert (achieved.dry_unit_weight, achieved.percent_of_target, achieved.water_content) == ("15.30", "95.6", "19.5")


@pytest.mark.parametrize(
    ("later", "said"),
    [
        (result(2, 750), "It names 4 % lime, and the study's signed tests now give 2 % lime."),
        (result(6, 500), "6 % lime was “Met”, and is now “Not met”."),
        (result(2, 600), ""),
        (result(8, 600), ""),
        (result("4.0", 700), ""),
        (result(2, 900, age=90), ""),
    ],
)
def test_a_later_result_changes_the_answer_only_by_the_content_or_a_verdict(later, said):
    first = (result(4, 800), result(6, 800))
    assert changed_answer(designed(*first), designed(later, *first)) == said
