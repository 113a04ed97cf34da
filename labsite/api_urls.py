from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from core.accounts.api import PersonViewSet
from core.accounts.several_api import SeveralPeopleView
from core.accounts.token_api import TokenViewSet
from core.audit.api import EventViewSet
from core.documents.attachment_api import AttachmentViewSet
from core.lab.api import LabView, LogoView, MailTestView, SealView, TimestampTestView
from core.webhooks.api import DeliveryViewSet, WebhookViewSet
from core.worksheets.calculation_api import CalculateView, MethodViewSet
from equipment.api import CalibrationViewSet, EquipmentViewSet, NoticeViewSet
from equipment.containers.api import ContainerViewSet
from equipment.several.api import EquipmentFileView, SeveralItemsView
from labsite.exports import ExportView
from labsite.operations import api as operations
from reports.api import DesignReportView, PreviewView, ProjectAgsView, ProjectArchiveView, ReportViewSet
from reports.lineage.api import LineageView
from reports.sending import api as sending
from reports.summary.api import SummaryReportView, SummaryView
from samples.api import ClientViewSet, ProjectViewSet, SampleViewSet
from tests_app.api import CurvesView, LabTestViewSet
from tests_app.field.api import FailuresView, SpecificationViewSet
from tests_app.impact.api import ImpactReviewViewSet
from tests_app.impact.case_api import CaseViewSet
from tests_app.imports.api import ImportViewSet
from tests_app.intake.api import IntakeView
from tests_app.lime.api import ScheduleView, StudyViewSet
from tests_app.oven.api import OvenView
from tests_app.review.api import ApproveAllView
from tests_app.tally import api as tally
from tests_app.trays.api import TrayViewSet
from tests_app.work.api import BoardView, PlanView
from tests_app.work.schedule_api import ImportScheduleView, ProjectScheduleView

app_name = "api"

router = SimpleRouter()
router.register("methods", MethodViewSet, "method")
router.register("clients", ClientViewSet, "client")
router.register("projects", ProjectViewSet, "project")
router.register("samples", SampleViewSet, "sample")
router.register("equipment", EquipmentViewSet, "equipment")
router.register("calibrations", CalibrationViewSet, "calibration")
router.register("notices", NoticeViewSet, "notice")
router.register("impact-reviews", ImpactReviewViewSet, "impact-review")
router.register("containers", ContainerViewSet, "container")
router.register("cases", CaseViewSet, "case")
router.register("attachments", AttachmentViewSet, "attachment")
router.register("tests", LabTestViewSet, "test")
router.register("trays", TrayViewSet, "tray")
router.register("studies", StudyViewSet, "study")
router.register("specifications", SpecificationViewSet, "specification")
router.register("imports", ImportViewSet, "import")
router.register("webhooks", WebhookViewSet, "webhook")
router.register("deliveries", DeliveryViewSet, "delivery")
router.register("reports", ReportViewSet, "report")
router.register("recipients", sending.RecipientViewSet, "recipient")
router.register("mails", sending.MailViewSet, "mail")
router.register("events", EventViewSet, "event")
router.register("tokens", TokenViewSet, "token")
router.register("people", PersonViewSet, "person")

urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    path("calculate/", CalculateView.as_view(), name="calculate"),
    path("lab/", LabView.as_view(), name="lab"),
    path("tests/<id:pk>/preview/", PreviewView.as_view(kind="test"), name="test-preview"),
    path("calibrations/<id:pk>/preview/", PreviewView.as_view(kind="calibration"), name="calibration-preview"),
    path("tests/<id:pk>/lineage/", LineageView.as_view(kind="test"), name="test-lineage"),
    path("calibrations/<id:pk>/lineage/", LineageView.as_view(kind="calibration"), name="calibration-lineage"),
    path("reports/<id:pk>/lineage/", LineageView.as_view(kind="report"), name="report-lineage"),
    path("projects/<id:pk>/curves/", CurvesView.as_view(), name="project-curves"),
    path("tally/", tally.TallyView.as_view(), name="tally"),
    path("tally/tests/", tally.TallyTestsView.as_view(), name="tally-tests"),
    path("tally/months/", tally.TallyMonthsView.as_view(), name="tally-months"),
    path("prices/", tally.PricesView.as_view(), name="prices"),
    path("projects/<id:pk>/tally/", tally.TallyView.as_view(), name="project-tally"),
    path("projects/<id:pk>/prices/", tally.PricesView.as_view(), name="project-prices"),
    path("board/", BoardView.as_view(), name="board"),
    path("tests/plan/", PlanView.as_view(), name="test-plan"),
    path("projects/<id:pk>/schedule/", ProjectScheduleView.as_view(), name="project-schedule"),
    path("imports/<id:pk>/schedule/", ImportScheduleView.as_view(), name="import-schedule"),
    path("oven/", OvenView.as_view(), name="oven"),
    path("schedule/", ScheduleView.as_view(), name="schedule"),
    path("studies/<id:pk>/report/", DesignReportView.as_view(), name="study-report"),
    path("lab/logo/", LogoView.as_view(), name="lab-logo"),
    path("lab/seal/", SealView.as_view(), name="lab-seal"),
    path("lab/timestamp-test/", TimestampTestView.as_view(), name="lab-timestamp-test"),
    path("lab/mail-test/", MailTestView.as_view(), name="lab-mail-test"),
    path("projects/<id:pk>/sending/", sending.SendingView.as_view(), name="project-sending"),
    path("projects/<id:pk>/send/", sending.SendView.as_view(), name="project-send"),
    path("projects/<id:pk>/tell/", sending.TellView.as_view(), name="project-tell"),
    path("projects/<id:pk>/told/", sending.ToldView.as_view(), name="project-told"),
    path("intake/", IntakeView.as_view(), name="intake"),
    path("people/several/", SeveralPeopleView.as_view(), name="person-several"),
    path("equipment/several/", SeveralItemsView.as_view(), name="equipment-several"),
    path("equipment/several/file/", EquipmentFileView.as_view(), name="equipment-file"),
    path("review/approve/", ApproveAllView.as_view(), name="review-approve"),
    path("projects/<id:pk>/reports.zip", ProjectArchiveView.as_view(), name="project-archive"),
    path("projects/<id:pk>/results.ags", ProjectAgsView.as_view(), name="project-ags"),
    path("projects/<id:pk>/summary/", SummaryView.as_view(), name="project-summary"),
    path("projects/<id:pk>/summary/report/", SummaryReportView.as_view(), name="summary-report"),
    path("exports/<str:list>/", ExportView.as_view(), name="export"),
    path("operations/", operations.OperationsView.as_view(), name="operations"),
    path("counters/", operations.CounterView.as_view(), name="counters"),
    path("jobs/<id:pk>/retry/", operations.RetryView.as_view(), name="job-retry"),
    path("projects/<id:pk>/failures/", FailuresView.as_view(), name="project-failures"),
    *router.urls,
]
