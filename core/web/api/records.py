"""What every resource shares: strict input, ETags, and writes that go through services."""

import re
from collections.abc import Callable
from datetime import datetime
from typing import Any, cast

from django.db import models
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from core.accounts.permissions import RECORD
from core.models import Record, User
from core.records.refusals import Stale, VersionNeeded
from core.web.converters import LARGEST_ID
from standards.brevity import LONGEST_NAME, not_listed
from standards.registry import methods_of_kind

MOST_UNKNOWN = 20  # names that are listed for one object
MOST_ITEMS = 1000  # in a list or a mapping that has no limit of its own


def if_match(*, required: bool) -> OpenApiParameter:
    description = "The `ETag` of the version that you read. 412 if it has changed since."
    return OpenApiParameter("If-Match", str, OpenApiParameter.HEADER, required=required, description=description)


def caller(request: Request) -> User:
    return cast(User, request.user)


def seen_version(request: Request) -> int | None:
    header = request.headers.get("If-Match")
    if header is None:
        return None
    if not (match := re.fullmatch(r'(?:W/)?"?([0-9]{1,9})"?', header.strip())):
        raise Stale("If-Match does not hold this record's ETag. Read the record again for it.")
    return int(match[1])


def needed_version(request: Request) -> int:
    if (version := seen_version(request)) is None:
        raise VersionNeeded("Send the record's ETag in If-Match, so that nobody's change is overwritten.")
    return version


class Strict(serializers.Serializer[Any]):
    """A misspelt name is refused, since ignoring it would lose its value. Lists are counted before they are checked."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (faults := self._unknown_names(data) or self._overlong_lists(data)):
            raise serializers.ValidationError(faults)
        return super().to_internal_value(data)

    def _unknown_names(self, data: dict[str, Any]) -> dict[str, list[str]]:
        fields = set(self.fields)
        unknown = [name for name in data if name not in fields]
        faults = {name[:LONGEST_NAME]: ["There is no such field."] for name in unknown[:MOST_UNKNOWN]}
        if len(unknown) > MOST_UNKNOWN:
            faults[api_settings.NON_FIELD_ERRORS_KEY] = [not_listed(len(unknown) - MOST_UNKNOWN, "unknown field")]
        return faults

    def _overlong_lists(self, data: dict[str, Any]) -> dict[str, list[str]]:
        """The framework checks each item of a list first, and its length only if they are all good."""
        faults = {}
        for name, given in data.items():
            field = self.fields[name]
            if isinstance(field, serializers.ListField | serializers.DictField) and isinstance(given, list | dict):
                most = getattr(field, "max_length", None) or MOST_ITEMS
                if len(given) > most and not field.read_only:
                    faults[name] = [f"Ensure this field has no more than {most} elements."]
        return faults


class Moment(serializers.DateTimeField):
    """The framework fails on a time with no zone that is within a day of either end of the calendar."""

    def enforce_timezone(self, value: datetime) -> datetime:
        try:
            return super().enforce_timezone(value)
        except OverflowError:
            self.fail("overflow")


class Reference(serializers.PrimaryKeyRelatedField[Any]):
    def to_internal_value(self, data: Any) -> Any:
        if not re.fullmatch(r"[0-9]{1,18}", str(data)):
            raise serializers.ValidationError("Give the record's id, which is a whole number.")
        return super().to_internal_value(data)


class RecordSerializer(Strict, serializers.ModelSerializer[Any]):
    serializer_related_field = Reference
    serializer_field_mapping = {**serializers.ModelSerializer.serializer_field_mapping, models.DateTimeField: Moment}


def id_field() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=LARGEST_ID)


def method_ids() -> serializers.ListField:
    tests = serializers.ChoiceField([method.id for method in methods_of_kind("test")])
    return serializers.ListField(child=tests, required=False, max_length=100)


def valid(serializer_class: type[serializers.Serializer[Any]], request: Request, **options: Any) -> dict[str, Any]:
    serializer = serializer_class(data=request.data, **options)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class ReadViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Any]):
    lookup_value_regex = "[0-9]{1,18}"
    writers = RECORD
    ordering_fields: tuple[str, ...] = ("id", "number", "created_at")

    def reply(self, record: models.Model, status: int = 200) -> Response:
        headers = {"ETag": f'"{record.version}"'} if isinstance(record, Record) else {}
        return Response(self.get_serializer(record).data, status, headers=headers)

    def retrieve(self, request: Request, pk: str) -> Response:
        return self.reply(self.get_object())


class RecordViewSet(ReadViewSet):
    """`add` and `edit` are the services. Give them as static methods."""

    add: Callable[..., Record]
    edit: Callable[..., Record]
    fixed: tuple[str, ...] = ()  # given when the record is made, and never changed

    def create(self, request: Request) -> Response:
        return self.reply(self.add(caller(request), **valid(self.serializer_class, request)), 201)  # type: ignore[arg-type]

    @extend_schema(parameters=[if_match(required=True)])
    def partial_update(self, request: Request, pk: str) -> Response:
        record, version = self.get_object(), needed_version(request)
        values = valid(self.serializer_class, request, instance=record, partial=True)  # type: ignore[arg-type]
        for name in self.fixed:
            if values.pop(name, getattr(record, name)) != getattr(record, name):
                raise serializers.ValidationError({name: ["This cannot be changed."]})
        return self.reply(self.edit(caller(request), record, version, **values))
