from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts import tokens
from core.accounts.permissions import MANAGE
from core.models import ApiToken, User
from core.web.api.records import ReadViewSet, Reference, Strict, caller, valid
from core.web.filters import SearchableFilter


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    person = serializers.IntegerField(source="user_id")
    expires_at = serializers.DateTimeField(source="expiry")

    class Meta:
        model = ApiToken
        fields = ("id", "person", "name", "read_only", "expires_at")


class NewTokenSerializer(Strict):
    person = Reference(queryset=User.objects.all())
    name = serializers.CharField(max_length=100)
    days = serializers.IntegerField(default=tokens.USUAL_DAYS, min_value=1, max_value=tokens.MOST_DAYS)

    def get_fields(self) -> dict[str, Any]:
        return {**super().get_fields(), "read_only": serializers.BooleanField(default=False)}


class IssuedTokenSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(help_text="Shown this once")


class TokenFilter(SearchableFilter):
    searched = ("name",)


class TokenViewSet(ReadViewSet):
    """For managers."""

    queryset = ApiToken.objects.all()
    serializer_class = TokenSerializer
    filterset_class = TokenFilter
    ordering_fields = ("id",)
    readers = MANAGE

    @extend_schema(request=NewTokenSerializer, responses={201: IssuedTokenSerializer})
    def create(self, request: Request) -> Response:
        return Response({"token": tokens.issue_token(caller(request), **valid(NewTokenSerializer, request))}, 201)

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        tokens.revoke_token(caller(request), self.get_object())
        return Response(status=204)
