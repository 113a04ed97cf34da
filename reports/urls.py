from django.urls import include, path

from reports import public_check, timeline, views
from reports.lineage.views import lineage_page
from reports.summary import views as summary

urlpatterns = [
    path("samples/<id:pk>/", timeline.sample_page, name="sample-page"),
    path("projects/<id:pk>/reports/", views.project_reports, name="project-reports"),
    path("projects/<id:pk>/reports.zip", views.project_archive, name="project-archive"),
    path("projects/<id:pk>/results.ags", views.project_ags, name="project-ags"),
    path("projects/<id:pk>/summary/", summary.summary_page, name="project-summary"),
    path("projects/<id:pk>/summary/preview/", summary.preview, name="summary-preview"),
    path("projects/<id:pk>/summary/issue/", summary.issue, name="summary-issue"),
    path("verify/", public_check.enter_code, name="verify"),
    path("verify/<str:code>/", public_check.verify_report, name="verify-report"),
    path("reports/", views.reports, name="report-index"),
    path("reports/<id:pk>/", views.report_page, name="report-page"),
    path("reports/<id:pk>/state/", views.report_state, name="report-state"),
    path("reports/<id:pk>/pdf/", views.report_pdf, name="report-pdf"),
    path("reports/<id:pk>/withdraw/", views.withdraw, name="report-withdraw"),
    path("reports/<id:pk>/retry/", views.retry, name="report-retry"),
    path("studies/<id:pk>/design/preview/", views.design_preview, name="study-preview"),
    path("studies/<id:pk>/design/issue/", views.issue_design, name="study-issue"),
    path("tests/<id:pk>/preview/", views.preview, {"kind": "test"}, name="test-preview"),
    path("calibrations/<id:pk>/preview/", views.preview, {"kind": "calibration"}, name="calibration-preview"),
    path("tests/<id:pk>/lineage/", lineage_page, {"kind": "test"}, name="test-lineage"),
    path("calibrations/<id:pk>/lineage/", lineage_page, {"kind": "calibration"}, name="calibration-lineage"),
    path("reports/<id:pk>/lineage/", lineage_page, {"kind": "report"}, name="report-lineage"),
    path("", include("reports.sending.urls")),
]
