"""What a summary holds. An issued one is stored in this form, so a field is never removed or renamed."""

from datetime import date

from pydantic import BaseModel, Field


class SummaryColumn(BaseModel):
    """One result of one kind of test, in one unit."""

    key: str = Field(description="Names its values in each test. It is the same on every page")
    group: str = Field(description="The kind of test. Editions that find the same thing share one")
    group_title: str
    result: str = Field(description="The result's name in the method's declaration")
    label: str
    unit: str


class SummaryTest(BaseModel):
    id: int
    label: str
    method: str
    standard: str
    group: str
    tested_on: date | None
    report_id: int | None
    report: str
    under_review: bool
    has_deviations: bool
    values: dict[str, str] = Field(description="By each column's key, the value as the test's report prints it")


class SummaryRow(BaseModel):
    """A sample, with the details that its tests were signed with. It has a row for each version that was signed."""

    sample: int
    number: str
    location: str
    depth: str
    depth_unit: str
    client_reference: str
    description: str
    edited_since: bool = Field(description="The sample's details are no longer these")
    tests: list[SummaryTest]


class Summary(BaseModel):
    columns: list[SummaryColumn]
    rows: list[SummaryRow]

    @property
    def tests(self) -> list[SummaryTest]:
        return [test for row in self.rows for test in row.tests]
