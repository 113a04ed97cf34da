"""The density of water, and the coefficient K that corrects a specific gravity to 20 °C (D854 Table 2)."""

from decimal import Decimal
from typing import NamedTuple

from standards.rounding import TENTH, Step
from standards.sheet import Row

COLDEST = Decimal("15.0")  # °C, the first line of D854 Table 2
WARMEST = Decimal("30.9")  # °C, its last line

# Each table has a line for each degree from 15 °C, and a column for each tenth.
_DENSITIES = """
    0.99910 0.99909 0.99907 0.99906 0.99904 0.99902 0.99901 0.99899 0.99898 0.99896
    0.99895 0.99893 0.99891 0.99890 0.99888 0.99886 0.99885 0.99883 0.99881 0.99879
    0.99878 0.99876 0.99874 0.99872 0.99871 0.99869 0.99867 0.99865 0.99863 0.99862
    0.99860 0.99858 0.99856 0.99854 0.99852 0.99850 0.99848 0.99847 0.99845 0.99843
    0.99841 0.99839 0.99837 0.99835 0.99833 0.99831 0.99829 0.99827 0.99825 0.99823
    0.99821 0.99819 0.99816 0.99814 0.99812 0.99810 0.99808 0.99806 0.99804 0.99802
    0.99799 0.99797 0.99795 0.99793 0.99791 0.99789 0.99786 0.99784 0.99782 0.99780
    0.99777 0.99775 0.99773 0.99770 0.99768 0.99766 0.99764 0.99761 0.99759 0.99756
    0.99754 0.99752 0.99749 0.99747 0.99745 0.99742 0.99740 0.99737 0.99735 0.99732
    0.99730 0.99727 0.99725 0.99723 0.99720 0.99717 0.99715 0.99712 0.99710 0.99707
    0.99705 0.99702 0.99700 0.99697 0.99694 0.99692 0.99689 0.99687 0.99684 0.99681
    0.99679 0.99676 0.99673 0.99671 0.99668 0.99665 0.99663 0.99660 0.99657 0.99654
    0.99652 0.99649 0.99646 0.99643 0.99641 0.99638 0.99635 0.99632 0.99629 0.99627
    0.99624 0.99621 0.99618 0.99615 0.99612 0.99609 0.99607 0.99604 0.99601 0.99598
    0.99595 0.99592 0.99589 0.99586 0.99583 0.99580 0.99577 0.99574 0.99571 0.99568
    0.99565 0.99562 0.99559 0.99556 0.99553 0.99550 0.99547 0.99544 0.99541 0.99538
"""
_COEFFICIENTS = """
    1.00090 1.00088 1.00087 1.00085 1.00084 1.00082 1.00080 1.00079 1.00077 1.00076
    1.00074 1.00072 1.00071 1.00069 1.00067 1.00066 1.00064 1.00062 1.00061 1.00059
    1.00057 1.00055 1.00054 1.00052 1.00050 1.00048 1.00047 1.00045 1.00043 1.00041
    1.00039 1.00037 1.00035 1.00034 1.00032 1.00030 1.00028 1.00026 1.00024 1.00022
    1.00020 1.00018 1.00016 1.00014 1.00012 1.00010 1.00008 1.00006 1.00004 1.00002
    1.00000 0.99998 0.99996 0.99994 0.99992 0.99990 0.99987 0.99985 0.99983 0.99981
    0.99979 0.99977 0.99974 0.99972 0.99970 0.99968 0.99966 0.99963 0.99961 0.99959
    0.99957 0.99954 0.99952 0.99950 0.99947 0.99945 0.99943 0.99940 0.99938 0.99936
    0.99933 0.99931 0.99929 0.99926 0.99924 0.99921 0.99919 0.99917 0.99914 0.99912
    0.99909 0.99907 0.99904 0.99902 0.99899 0.99897 0.99894 0.99892 0.99889 0.99887
    0.99884 0.99881 0.99879 0.99876 0.99874 0.99871 0.99868 0.99866 0.99863 0.99860
    0.99858 0.99855 0.99852 0.99850 0.99847 0.99844 0.99842 0.99839 0.99836 0.99833
    0.99831 0.99828 0.99825 0.99822 0.99820 0.99817 0.99814 0.99811 0.99808 0.99806
    0.99803 0.99800 0.99797 0.99794 0.99791 0.99788 0.99785 0.99783 0.99780 0.99777
    0.99774 0.99771 0.99768 0.99765 0.99762 0.99759 0.99756 0.99753 0.99750 0.99747
    0.99744 0.99741 0.99738 0.99735 0.99732 0.99729 0.99726 0.99723 0.99720 0.99716
"""


class Water(NamedTuple):
    density: Decimal  # g/cm³
    k: Decimal


_TABLE = {
    COLDEST + Decimal(tenths) / 10: Water(Decimal(density), Decimal(k))
    for tenths, (density, k) in enumerate(zip(_DENSITIES.split(), _COEFFICIENTS.split(), strict=True))
}


def water_at(temperature: Decimal) -> Water:
    """Look up water at the nearest 0.1 °C. Beyond the table's ends it comes from Tanaka's formula."""
    listed = _TABLE.get(Decimal(TENTH(temperature)))
    if listed is not None:
        return listed
    density = _tanaka(temperature)
    k = density / _tanaka(Decimal(20))
    as_in_table = Step("0.00001")
    return Water(density=Decimal(as_in_table(density)), k=Decimal(as_in_table(k)))


def water_in(row: Row, name: str = "temperature") -> Water | None:
    """Look up water at the temperature that a row gives, with a deviation if that is off the table."""
    temperature = row.needed_number(name)
    if temperature is None:
        return None
    if Decimal(TENTH(temperature)) not in _TABLE:
        row.sheet.deviation(
            "temperature-outside-table",
            "D854 Table 2",
            row.field(name),
            f"Water at {temperature:f} °C is outside the table's {COLDEST} to {WARMEST} °C, so its density comes "
            "from Tanaka's formula.",
            "Let the water reach room temperature.",
        )
    return water_at(temperature)


def _tanaka(t: Decimal) -> Decimal:
    """The density of air-free water (Tanaka and others, Metrologia 38, 2001).

    t: the temperature, from 0 to 40 °C
    Returns g/cm³.
    """
    hump = (t - Decimal("3.983035")) ** 2 * (t + Decimal("301.797"))
    return Decimal("0.999974950") * (1 - hump / (Decimal("522528.9") * (t + Decimal("69.34881"))))
