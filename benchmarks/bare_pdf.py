"""For each report's id that it is given, print how long WeasyPrint alone takes over that report's HTML."""

import sys
from unittest.mock import patch

from django.template.loader import render_to_string
from weasyprint import HTML

from benchmarks.timing import seconds
from labsite.commands.opening import open_lab


def html_of(report_id: int) -> str:
    """With its stylesheet inside it."""
    from core.documents.pdf import DOCUMENT_STYLES, Rendered
    from reports.document import Document
    from reports.models import Report

    report = Report.objects.get(pk=report_id)
    with patch("reports.document.render_pdf", return_value=Rendered(b"", 1, "")) as render:
        Document(report.worksheets.get().record, report, report.created_at).render()
    return str(render.call_args.args[0]).replace("</style>", f"{render_to_string(DOCUMENT_STYLES)}</style>", 1)


if __name__ == "__main__":
    open_lab(create=False)
    for line in sys.stdin:
        html = html_of(int(line))
        print(seconds(lambda: HTML(string=html).write_pdf()), flush=True)  # noqa: B023
