"""Adding several people at once, over REST."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.permissions import MANAGE
from core.accounts.several import MOST_PEOPLE, add_people
from core.models import Role
from core.web.api.idempotency import replayed_as
from core.web.api.records import Strict, caller, valid


def _optional(help_text: str, **options: Any) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=200, help_text=help_text, **options)


class NewPersonSerializer(Strict):
    name = serializers.CharField(max_length=120)
    role = serializers.ChoiceField(Role.choices, default=Role.TECHNICIAN.value)
    username = _optional("Made from the name, if not given")
    email = _optional("For reset links and the digest")
    password = _optional("Generated, if not given", trim_whitespace=False)


class NewPeopleSerializer(Strict):
    people = serializers.ListField(child=NewPersonSerializer(), min_length=1, max_length=MOST_PEOPLE)


class AddedPersonSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="person.pk")
    name = serializers.CharField(source="person.name")
    role = serializers.CharField(source="person.role")
    username = serializers.CharField(source="person.username")
    email = serializers.CharField(source="person.email")
    generated_password = serializers.CharField(
        allow_null=True, help_text="Given only this once. It is null if you gave a password, and in a replay."
    )


class SeveralPeopleView(APIView):
    readers = MANAGE
    writers = MANAGE

    @extend_schema(request=NewPeopleSerializer, responses={201: AddedPersonSerializer(many=True)})
    def post(self, request: Request) -> Response:
        """For managers: add several people. If one cannot be added, none is."""
        rows = valid(NewPeopleSerializer, request)["people"]
        added = AddedPersonSerializer(add_people(caller(request), dict(enumerate(rows))), many=True).data
        response = Response(added, 201, headers={"Cache-Control": "no-store"})
        return replayed_as(response, [{**person, "generated_password": None} for person in added])
