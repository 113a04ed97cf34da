"""The five keys by which an AGS4 file knows a sample."""

import re
from collections import Counter
from decimal import Decimal

from reports.ags.dictionary import Heading
from reports.ags.writing import as_key
from samples.limits import METRES
from samples.models import Sample
from standards.rounding import HUNDREDTH

Keys = dict[str, str]


class SampleKeys:
    """Gives out keys, and keeps the SAMP row that each set of them needs."""

    def __init__(self, depth_unit: str) -> None:
        self._unit = depth_unit
        self._rows: dict[tuple[tuple[str, str], ...], Keys] = {}
        self._rows_of_sample: Counter[str] = Counter()

    def of(self, sample: Sample) -> Keys:
        """The client's own, unchanged. A sample that came in no AGS4 file is known by our number."""
        keys = sample.ags_keys or self._own(sample)
        # A subsample of the client's has its parent's keys, and so shares its row.
        known_by = tuple(sorted(keys.items()))
        if known_by not in self._rows:
            self._rows[known_by] = keys if sample.ags_keys else self._with_unique_id(keys)
        return {name: self._rows[known_by][name] for name in keys}

    def _own(self, sample: Sample) -> Keys:
        depth = ""
        if sample.depth:
            depth = HUNDREDTH(Decimal(sample.depth) * METRES[sample.depth_unit] / METRES[self._unit])
        return {
            "LOCA_ID": as_key(sample.location) or sample.number,
            "SAMP_TOP": depth,
            "SAMP_REF": as_key(sample.client_reference),
            "SAMP_TYPE": "",
            "SAMP_ID": sample.number,
        }

    def _with_unique_id(self, keys: Keys) -> Keys:
        """Tests of one sample may have been signed with different details, and no two rows may share an ID."""
        number = keys["SAMP_ID"]
        self._rows_of_sample[number] += 1
        count = self._rows_of_sample[number]
        if count == 1:
            return keys
        remark = f"The same sample as {number}, with the details under which later tests were signed."
        return keys | {"SAMP_ID": f"{number}/{count}", "SAMP_REM": remark}

    @property
    def rows(self) -> list[dict[str, object]]:
        return [dict(row) for row in self._rows.values()]

    @property
    def depth_heading(self) -> Heading:
        """The client may have written depths in a way of their own."""
        is_usual = all(re.fullmatch(r"([0-9]+\.[0-9]{2})?", row["SAMP_TOP"]) for row in self._rows.values())
        return Heading("2DP" if is_usual else "X", self._unit, True)
