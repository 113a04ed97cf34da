from django.urls import path

from core.urls import worksheet_urls
from tests_app import views
from tests_app.impact import views as impact
from tests_app.models import LabTest

urlpatterns = [
    path("projects/<int:pk>/", views.project_page, name="project-page"),
    path("samples/<int:pk>/", views.sample_page, name="sample-page"),
    path("samples/<int:pk>/start-test/", views.start, name="sample-start-test"),
    path("tests/", views.tests, name="test-index"),
    path("tests/<int:pk>/move/", views.move, name="test-move"),
    path("tests/<int:pk>/waive/", views.waive, name="test-waive"),
    path("impact-reviews/", impact.reviews, name="impact-review-index"),
    path("impact-reviews/<int:pk>/", impact.review_page, name="impact-review-page"),
    path("impact-reviews/<int:pk>/unaffected/", impact.unaffected, name="impact-review-unaffected"),
    path("impact-reviews/<int:pk>/amend/", impact.amend, name="impact-review-amend"),
    path("review/", views.review_queue, name="review"),
    *worksheet_urls("tests", LabTest),
]
