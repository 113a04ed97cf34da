from labsite.cli import Failure
from labsite.commands.opening import open_existing_lab


def run(demo: bool) -> int:
    open_existing_lab(demo)

    from core.documents import seal
    from equipment.notices import check_calibrations, open_notices
    from labsite.digest import send_digest

    raised = check_calibrations()
    lines = [f"{'New: ' if notice in raised else ''}{notice.message}" for notice in open_notices()]
    if seal_notice := seal.notice():
        lines.append(seal_notice.message)
    print("\n".join(lines) or "Nothing is due.")
    try:
        if send_digest(with_breaks=False):
            print("The digest was mailed.")
    except OSError as fault:
        raise Failure(f"The notices are raised, but the digest could not be mailed: {fault}") from None
    return 0
