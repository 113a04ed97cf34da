from labsite.cli import Failure
from labsite.commands.opening import open_existing_lab, person_named


def run(user: str, demo: bool) -> int:
    open_existing_lab(demo)

    from core.models import Lab
    from core.services.resets import reset_path

    if not (person := person_named(user)).is_active:
        raise Failure(f"{person.username} is deactivated. A manager can let them log in again.")
    print(Lab.get().site("http://127.0.0.1:8000") + reset_path(person))
    return 0
