from django.urls import path

from core.urls import worksheet_urls
from tests_app import project_tabs, views
from tests_app.field import views as field
from tests_app.impact import views as impact
from tests_app.imports import views as imports
from tests_app.intake import views as intake
from tests_app.lime import views as lime
from tests_app.models import LabTest
from tests_app.oven import views as oven
from tests_app.review import views as review
from tests_app.taking_up import set_up_for
from tests_app.tally import views as tally
from tests_app.trays import views as trays
from tests_app.work import schedule_views as scheduled
from tests_app.work import views as work

urlpatterns = [
    path("projects/<id:pk>/", views.project_page, name="project-page"),
    path("projects/<id:pk>/samples/", project_tabs.samples, name="project-samples"),
    path("projects/<id:pk>/tests/", project_tabs.tests, name="project-tests"),
    path("projects/<id:pk>/field/", project_tabs.field, name="project-field"),
    path("projects/<id:pk>/history/", project_tabs.history, name="project-history"),
    path("projects/<id:pk>/curves/", views.project_curves, name="project-curves"),
    path("samples/new/several/", intake.register_many, name="sample-new-several"),
    path("samples/<id:pk>/start-test/", views.start, name="sample-start-test"),
    path("tests/", views.tests, name="test-index"),
    path("tests/<id:pk>/move/", views.move, name="test-move"),
    path("tests/<id:pk>/waive/", views.waive, name="test-waive"),
    path("impact-reviews/", impact.reviews, name="impact-review-index"),
    path("impact-reviews/<id:pk>/", impact.review_page, name="impact-review-page"),
    path("impact-reviews/<id:pk>/unaffected/", impact.unaffected, name="impact-review-unaffected"),
    path("impact-reviews/<id:pk>/decide/", impact.decide, name="impact-review-decide"),
    path("impact-reviews/<id:pk>/amend/", impact.amend, name="impact-review-amend"),
    path("samples/<id:pk>/plan-study/", lime.plan, name="sample-plan-study"),
    path("studies/<id:pk>/", lime.study_page, name="study-page"),
    path("studies/<id:pk>/mold/", lime.mold, name="study-mold"),
    path("studies/<id:pk>/batch-sheet/", lime.batch_sheet, name="study-batch-sheet"),
    path("studies/<id:pk>/labels/", lime.labels, name="study-labels"),
    path("studies/<id:pk>/design/", lime.design_page, name="study-design"),
    path("imports/samples/", imports.import_samples, name="import-samples"),
    path("imports/ags/", imports.import_ags, name="import-ags"),
    path("imports/templates/<str:kind>/", imports.template_in_units, name="import-template"),
    path("imports/<id:pk>/", imports.import_page, name="import-page"),
    path("imports/<id:pk>/decide/", imports.decide, name="import-decide"),
    path("tests/<id:pk>/import/<str:field>/", imports.import_load_record, name="test-import"),
    path("projects/<id:pk>/start-day/", field.start, name="project-start-day"),
    path("projects/<id:pk>/specifications/new/", field.new_specification, name="specification-new"),
    path("specifications/<id:pk>/", field.specification_page, name="specification-page"),
    path("trays/", trays.trays, name="tray-index"),
    path("trays/new/", trays.new_tray, name="tray-new"),
    path("trays/<id:pk>/", trays.tray_page, name="tray-page"),
    path("trays/<id:pk>/state/", trays.state, name="tray-state"),
    path("trays/<id:pk>/samples/", trays.samples_on_offer, name="tray-samples"),
    path("trays/<id:pk>/setup/", trays.setup, name="tray-setup"),
    path("trays/<id:pk>/line/", trays.line, name="tray-line"),
    path("trays/<id:pk>/add/", trays.add, name="tray-add"),
    path("trays/<id:pk>/take-off/", trays.take_off, name="tray-take-off"),
    path("trays/<id:pk>/submit/", trays.submit, name="tray-submit"),
    path("board/", work.board_page, name="board"),
    path("tests/<id:pk>/plan/", work.plan_page, name="test-plan"),
    path("projects/<id:pk>/schedule/", scheduled.of_project, name="project-schedule"),
    path("imports/<id:pk>/schedule/", scheduled.of_import, name="import-schedule"),
    path("oven/", oven.oven_page, name="oven"),
    path("oven/find/", oven.find, name="oven-find"),
    path("oven/weigh/", oven.weigh, name="oven-weigh"),
    path("tally/", tally.tally_page, name="tally"),
    path("tally/tests/", tally.tests_page, name="tally-tests"),
    path("tally/months/", tally.months_page, name="tally-months"),
    path("prices/", tally.prices_page, name="prices"),
    path("projects/<id:pk>/tally/", tally.tally_page, name="project-tally"),
    path("projects/<id:pk>/prices/", tally.prices_page, name="project-prices"),
    path("curing/", lime.schedule_page, name="curing"),
    path("review/", review.review_queue, name="review"),
    path("review/sign/", review.sign_several, name="review-sign"),
    *worksheet_urls("tests", LabTest, set_up_for),
]
