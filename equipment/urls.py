from django.urls import path

from core.urls import worksheet_urls
from equipment import views
from equipment.models import Calibration

urlpatterns = [
    path("equipment/", views.register, name="equipment-index"),
    path("equipment/new/", views.new_item, name="equipment-new"),
    path("equipment/<int:pk>/", views.item_page, name="equipment-page"),
    path("equipment/<int:pk>/edit/", views.edit_item, name="equipment-edit"),
    path("equipment/<int:pk>/calibrate/", views.calibrate, name="equipment-calibrate"),
    *worksheet_urls("calibrations", Calibration),
]
