from labsite.cli import Failure
from labsite.commands.opening import choose_demo_lab, open_lab


def run(user: str, demo: bool) -> int:
    if demo:
        choose_demo_lab()
    open_lab(create=False)

    from core.models import User
    from core.refusals import Refused
    from core.services.people import issue_token

    try:
        print(issue_token(None, User.objects.get_by_natural_key(user)))
    except User.DoesNotExist:
        raise Failure(f"Nobody in this lab has the user name {user!r}.") from None
    except Refused as refusal:
        raise Failure(refusal.message) from None
    return 0
