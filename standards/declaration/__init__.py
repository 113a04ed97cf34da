"""How a method declares its readings and results. Pages, the API, reports and exports all follow from this."""

from standards.declaration.links import EquipmentLink, ProjectLink, Requirement, ResultLink, Take
from standards.declaration.method import AgsRows, Method, in_sentence
from standards.declaration.outputs import BySystem, Output, OutputRole, T, Verdict, Word
from standards.declaration.parts import Entry, Group, Repeats, Section, Stage, Table
from standards.declaration.readings import Choice, Day, Flag, Log, Number, Photo, Reading, ReadingRole, Text, Tin

__all__ = [
    "AgsRows",
    "BySystem",
    "Choice",
    "Day",
    "Entry",
    "EquipmentLink",
    "Flag",
    "Group",
    "Log",
    "Method",
    "Number",
    "Output",
    "OutputRole",
    "Photo",
    "ProjectLink",
    "Reading",
    "ReadingRole",
    "Repeats",
    "Requirement",
    "ResultLink",
    "Section",
    "Stage",
    "T",
    "Table",
    "Take",
    "Text",
    "Tin",
    "Verdict",
    "Word",
    "in_sentence",
]
