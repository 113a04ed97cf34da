from django.urls import path

from core.urls import attachment_urls, worksheet_urls
from equipment import views
from equipment.models import Calibration, Item

urlpatterns = [
    path("equipment/", views.register, name="equipment-index"),
    path("equipment/new/", views.new_item, name="equipment-new"),
    path("equipment/<id:pk>/", views.item_page, name="equipment-page"),
    path("equipment/<id:pk>/edit/", views.edit_item, name="equipment-edit"),
    path("equipment/<id:pk>/calibrate/", views.calibrate, name="equipment-calibrate"),
    path("equipment/<id:pk>/upkeep/", views.upkeep, name="equipment-upkeep"),
    path("equipment/<id:pk>/endorse/", views.endorse, name="equipment-endorse"),
    *attachment_urls("equipment", Item),
    *worksheet_urls("calibrations", Calibration),
]
