from labsite.commands.opening import open_existing_lab, person_named


def run(user: str, demo: bool, read_only: bool, days: int) -> int:
    open_existing_lab(demo)

    from core.accounts.tokens import issue_token

    print(issue_token(None, person_named(user), "Issued at the command line", days, read_only))
    return 0
