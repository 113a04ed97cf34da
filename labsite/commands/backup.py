from pathlib import Path

from labsite.commands.opening import choose_demo_lab, has_migrations_to_run, open_lab


def run(file: str, demo: bool) -> int:
    if demo:
        choose_demo_lab()
    open_lab(create=False)

    from labsite.backup.writing import back_up, write_archive

    # A lab that is yet to be upgraded cannot be logged to.
    (write_archive if has_migrations_to_run() else back_up)(Path(file).resolve())
    print(f"The lab is backed up in {file}. It holds the lab's keys, so keep it private.")
    return 0
