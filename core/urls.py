from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, path

from core.accounts import login_views, people_views, several_views, token_views
from core.documents import attachment_views
from core.lab import views as lab
from core.models import Record, Worksheet
from core.web.pages import open_to_clients
from core.webhooks import views as webhooks
from core.worksheets import action_views
from core.worksheets import views as worksheets
from core.worksheets.actions import ACTIONS

urlpatterns = [
    path("login/", login_views.LogIn.as_view(), name="login"),
    path("logout/", open_to_clients(LogoutView.as_view()), name="logout"),
    path("setup/<str:token>/", login_views.set_up, name="setup"),
    path("account/password/", login_views.change_password, name="password"),
    path("people/", people_views.people_list, name="person-index"),
    path("people/new/", people_views.add_person, name="person-new"),
    path("people/new/several/", several_views.add_several, name="person-new-several"),
    path("people/<id:pk>/", people_views.edit_person, name="person-page"),
    path("settings/", lab.lab_settings, name="lab-page"),
    path("settings/logo/", lab.change_logo, name="lab-logo"),
    path("settings/logo.png", lab.logo, name="lab-logo-file"),
    path("settings/seal/", lab.change_seal, name="lab-seal"),
    path("settings/seal/built-in/", lab.use_built_in_seal, name="lab-built-in-seal"),
    path("settings/mail-test/", lab.try_mail, name="lab-mail-test"),
    path("settings/timestamp-test/", lab.try_timestamp_authority, name="lab-timestamp-test"),
    path("tokens/", token_views.token_list, name="token-index"),
    path("tokens/<id:pk>/revoke/", token_views.revoke, name="token-revoke"),
    path("webhooks/", webhooks.webhook_list, name="webhook-index"),
    path("webhooks/<id:pk>/", webhooks.webhook_page, name="webhook-page"),
    path("deliveries/<id:pk>/resend/", webhooks.resend, name="delivery-resend"),
    path("account/forgotten/", login_views.forgot_password, name="password-forgotten"),
    path("account/reset/<id:pk>/<str:token>/", login_views.reset_password, name="password-reset"),
    path("attachments/<id:pk>/", attachment_views.download, name="attachment-file"),
]


def attachment_urls(prefix: str, model: type[Record]) -> list[URLPattern]:
    base, bound = f"{prefix}/<id:pk>/", {"model": model}
    return [
        path(f"{base}attach/", attachment_views.attach, bound, name=f"{model.noun}-attach"),
        path(f"{base}detach/<id:attachment>/", attachment_views.detach, bound, name=f"{model.noun}-detach"),
    ]


def worksheet_urls(prefix: str, model: type[Worksheet], set_up: worksheets.SetUp | None = None) -> list[URLPattern]:
    base, noun, bound = f"{prefix}/<id:pk>/", model.noun, {"model": model}
    return [
        path(base, worksheets.worksheet_page, {**bound, "set_up": set_up}, name=f"{noun}-page"),
        path(f"{base}live/", worksheets.live, bound, name=f"{noun}-live"),
        path(f"{base}history/", worksheets.history, bound, name=f"{noun}-history"),
        path(f"{base}analysis/", worksheets.analysis, bound, name=f"{noun}-analysis"),
        path(f"{base}photo/<str:field>/", attachment_views.photo, bound, name=f"{noun}-photo"),
        path(f"{base}log/<str:field>/", worksheets.log_file, bound, name=f"{noun}-log"),
        *attachment_urls(prefix, model),
        *(
            path(f"{base}{name}/", action_views.act, {**bound, "action": action}, name=f"{noun}-{name}")
            for name, action in ACTIONS.items()
        ),
    ]
