from django.conf import settings

from labsite.cli import Failure
from labsite.commands.opening import open_existing_lab, person_named


def run(user: str, demo: bool) -> int:
    open_existing_lab(demo)

    from core.accounts.resets import reset_path
    from core.models import Lab
    from labsite.commands.links import https_site

    if not (person := person_named(user)).is_active:
        raise Failure(f"{person.username} is deactivated. A manager can let them log in again.")
    site = Lab.get().site("http://127.0.0.1:8000")
    if settings.BEHIND_HTTPS:
        site = https_site()
    print(site + reset_path(person))
    return 0
