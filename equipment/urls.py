from django.urls import path

from core.urls import attachment_urls, worksheet_urls
from equipment import views
from equipment.containers import views as containers
from equipment.models import Calibration, Item
from equipment.several.views import add_several

urlpatterns = [
    path("equipment/", views.register, name="equipment-index"),
    path("equipment/new/", views.new_item, name="equipment-new"),
    path("equipment/new/several/", add_several, name="equipment-new-several"),
    path("equipment/<id:pk>/", views.item_page, name="equipment-page"),
    path("equipment/<id:pk>/edit/", views.edit_item, name="equipment-edit"),
    path("equipment/<id:pk>/calibrate/", views.calibrate, name="equipment-calibrate"),
    path("equipment/<id:pk>/upkeep/", views.upkeep, name="equipment-upkeep"),
    path("equipment/<id:pk>/endorse/", views.endorse, name="equipment-endorse"),
    path("containers/", containers.containers, name="container-index"),
    path("containers/new/", containers.new_containers, name="container-new"),
    path("containers/<id:pk>/", containers.container_page, name="container-page"),
    path("containers/<id:pk>/edit/", containers.edit_container, name="container-edit"),
    path("containers/<id:pk>/correct/", containers.correct_container, name="container-correct"),
    *attachment_urls("equipment", Item),
    *worksheet_urls("calibrations", Calibration),
]
