from labsite.commands.opening import open_existing_lab

MOST_SHOWN = 200


def run(demo: bool) -> int:
    open_existing_lab(demo)
    return report()


def report() -> int:
    from core.models import Event, Signature
    from labsite.verification import all_faults
    from reports.models import Report

    faults = all_faults()
    if faults:
        print("\n".join([*faults[:MOST_SHOWN], f"Faults found: {len(faults):,}."]))
        return 1
    counts = (Event.objects.count(), Signature.objects.count(), Report.objects.exclude(issued_at=None).count())
    print("All is well: {:,} events, {:,} signed records and {:,} reports are as they were.".format(*counts))
    return 0
