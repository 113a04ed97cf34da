"""A worksheet as a printed report."""

import json
from datetime import datetime
from math import ceil

from django.template.loader import render_to_string
from django.utils import timezone

from core.documents.images import printable_jpeg
from core.documents.pdf import Rendered, data_address, render_pdf
from core.models import Attachment, Lab, Status, Worksheet
from core.records import clock
from core.records.digests import canonical
from core.records.refusals import Refused
from core.worksheets.audience import for_client
from core.worksheets.evaluation import as_it_stands
from core.worksheets.layout.sheet import Layout
from core.worksheets.long_logs import whole_log
from core.worksheets.photos import LONGEST_SIDE
from core.worksheets.sources import Particular
from equipment.leniency import rests_on_unendorsed_change
from equipment.models import Calibration
from reports.chart_svg import chart_svg, size_to_scale
from reports.issuing import attached_data, check_context
from reports.models import Report
from standards.answer import Answer, Remark
from standards.declaration import Text

# All in points.
TEXT_AREA = {"letter": (532, 722), "A4": (515, 772)}
FIXED_PARTS, LINE = 196, 12.6
QR_HEIGHT = 36
SHORTEST_CHART, USUAL_CHART, TALLEST_CHART = 150, 200, 300


class Document:
    """Without a report, this is a preview, and has a watermark."""

    def __init__(self, record: Worksheet, report: Report | None, issued_at: datetime) -> None:
        self.record, self.report, self.issued_at, self.lab = record, report, issued_at, Lab.get()
        self.evaluation = as_it_stands(record)
        self.answer, self.layout = self.evaluation.answer, Layout(record, self.evaluation)
        self.printed = Answer(findings=for_client(self.answer.findings))
        self.particulars = self._particulars()
        boxes = self.layout.printed_boxes
        long = [box for box in boxes if isinstance(box.reading, Text) and (box.reading.wide or len(box.text) > 14)]
        self.details = [
            *(Particular(label=b.label, text=f"{b.text} {b.shown_unit}") for b in boxes if b not in long),
            *(Particular(label=output.label, text=str(value)) for output, value in self.layout.other_results),
        ]
        typed = (Remark(label=box.label, text=box.text) for box in long)
        pinned = (f"{s.record_label}: {s.summary}" for s in self.evaluation.sources if s.record and not s.item)
        taken = (Remark(label="Taken from", text=text) for text in dict.fromkeys(pinned))
        self.remarks = [*self.answer.remarks, *taken, *typed]
        self.equipment = self._equipment()
        pictures = {
            box.path.rpartition(".")[0]: self._photo_address(box.photo)
            for grid in self.layout.printed_grids
            for line in grid.lines
            for box in line.cells
            if getattr(box, "photo", None)
        }
        logs = ((log, pictures.get(log.path.rpartition(".")[0])) for log in self.layout.logs)
        self.logs = [(log, picture) for log, picture in logs if log.rows or picture]

    def _photo_address(self, photo: Attachment) -> str | None:
        """A reading may name any JPEG that is attached, and not only one that was resized as a photo."""
        content = photo.read()
        try:
            return data_address(printable_jpeg(content, LONGEST_SIDE), "image/jpeg")
        except Refused:
            self.remarks.append(Remark(label="Photo", text=f"{photo} is too large or too damaged to be printed."))
            return None

    def _equipment(self) -> str:
        used = [source for source in self.evaluation.sources if source.item]
        named = dict.fromkeys(f"{s.number} ({s.record_label})" if s.record_label else s.number for s in used)
        if rests_on_unendorsed_change(self.evaluation.answer):
            return ", ".join(named)
        is_fit = used and self.record.kind == "test" and not any(source.faults or source.doubt for source in used)
        return ", ".join(named) + (". All in calibration when used." if is_fit else "")

    def _particulars(self) -> list[Particular]:
        record = self.record
        is_frozen = record.status not in (Status.DRAFT, Status.CANCELLED)
        day = record.day(record.declaration.date_reading)
        due = record.last_day_for(record.item) if isinstance(record, Calibration) and record.fit_for else None
        return [
            *([Particular(**fact) for fact in record.particulars] if is_frozen else record.describe_subject()),
            Particular(label=record.kind.capitalize(), text=record.label),
            Particular(
                label="Tested" if record.kind == "test" else "Calibrated", text=clock.written(day) if day else ""
            ),
            *([Particular(label="Next due", text=clock.written(due))] if due else []),
        ]

    def html(self, chart_height: float, chart_width: float | None = None) -> str:
        chart = self.answer.chart
        context = {
            **vars(self),
            **check_context(self.report, self.lab),
            "method": self.record.declaration,
            "has_client_data": any(fact.from_client for fact in self.particulars),
            "chart": chart and chart_svg(chart, chart_width or TEXT_AREA[self.lab.paper][0], chart_height),
        }
        with timezone.override(self.lab.zone):
            return render_to_string("pdf/worksheet.html", context)

    def room_for_chart(self) -> float:
        """What the text leaves of one page, by an estimate, since laying it out twice would double the time."""
        record = self.record
        grids = [part for grid in self.layout.printed_grids for part in grid.in_parts()]
        sentences = [
            *(remark.text for remark in self.remarks),
            *(finding.statement for finding in self.printed.findings),
            *filter(None, (record.deviation_reason, record.amendment_reason and f"{record.amendment_reason:>120}")),
            self.equipment,
        ]
        lines = (
            ceil(len(self.particulars) / 2)
            + sum(len(fact.text) // 42 for fact in self.particulars)
            + sum(grid.printed_height for grid in grids) * 1.07
            + sum(3 + 1.7 * len(grid.columns) for grid in self.layout.printed_grids if grid.summary)
            + ceil(len(self.details) / 3)
            + sum(ceil(len(sentence) / 105) for sentence in sentences)
        )
        return (
            TEXT_AREA[self.lab.paper][1] - FIXED_PARTS - (QR_HEIGHT if self.lab.public_address else LINE) - LINE * lines
        )

    def _data(self) -> bytes | None:
        """What was signed, so that its hash can be checked from the PDF alone, and any long logs in full."""
        if self.report is None:
            return None
        content, signature = self.record.signed_content(), self.record.signature
        whole = {log.path: whole_log(self.record, log.path)[1] for log in self.layout.logs if log.is_long}
        signed = {
            "by": signature.signer_name,
            "at": signature.signed_at,
            "meaning": signature.meaning,
            "sha256": signature.content_hash,
        }
        return attached_data(
            self.report, json.loads(canonical({"signed": content, "signature": signed, "logs": whole}))
        )

    def render(self) -> Rendered:
        """The chart gives up height when that keeps the report on one page."""
        room, data = self.room_for_chart(), self._data()
        scaled = self.answer.chart and size_to_scale(self.answer.chart)
        if scaled and scaled[0] <= TEXT_AREA[self.lab.paper][0] and scaled[1] <= max(room + 2 * LINE, 0):
            return render_pdf(self.html(scaled[1], scaled[0]), data)
        if self.logs or not self.answer.chart or room < SHORTEST_CHART - 4 * LINE:
            return render_pdf(self.html(USUAL_CHART), data)
        height = min(max(room, SHORTEST_CHART), TALLEST_CHART)
        while (rendered := render_pdf(self.html(height), data)).pages > 1 and height > SHORTEST_CHART:
            height = max(height - 3 * LINE, SHORTEST_CHART)
        return rendered
