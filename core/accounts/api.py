"""People over REST."""

from rest_framework import serializers

from core.accounts import people
from core.accounts.permissions import MANAGE

# These were released from this module.
from core.lab.api import LabFileView, LabSerializer, LabView, LogoSerializer, LogoView, SealSerializer, SealView  # noqa: F401
from core.models import User
from core.web.api.records import (
    RecordSerializer,
    RecordViewSet,
)
from core.web.filters import SearchableFilter


class PersonSerializer(RecordSerializer):
    password = serializers.CharField(write_only=True, max_length=200, trim_whitespace=False)

    class Meta:
        model = User
        fields = ("id", *people.PERSON_FIELDS, "password", "version", "created_at")


class PersonFilter(SearchableFilter):
    searched = ("name", "username")


class PersonViewSet(RecordViewSet):
    """For managers."""

    queryset = User.objects.all()
    serializer_class = PersonSerializer
    filterset_class = PersonFilter
    ordering_fields = ("id", "name", "created_at")
    readers = MANAGE
    add, edit = staticmethod(people.add_person), staticmethod(people.edit_person)
