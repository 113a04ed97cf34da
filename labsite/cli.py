"""The `subgrade` command. Each subcommand is imported only when it runs, so that `calc` starts without Django."""

import argparse
import sys
from importlib import import_module

from core import __version__
from core.records.refusals import Refused


class Failure(Exception):
    """Something that the person at the terminal can put right."""


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number up to 65535")
    return int(text)


def _choice(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("a choice is NAME=VALUE, such as date_order=dmy")
    return name, value


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="subgrade",
        description="A laboratory information system for soil compaction and stabilisation labs.",
        epilog="A lab's state lives in the folder SUBGRADE_DATA, by default in your own data folder.",
    )
    top.add_argument("--version", action="version", version=__version__)
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="migrate and serve the lab")
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    demo = commands.add_parser("demo", help="serve a demo lab, which has a folder of its own")
    for server in (serve, demo):
        server.add_argument("--port", type=_port, default=8000, help="0 takes any free one (default: %(default)s)")

    calc = commands.add_parser("calc", help="work out a worksheet, or an array of them, given as JSON")
    calc.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")

    load = commands.add_parser("import", help="print what a file holds, as a JSON array")
    load.add_argument("kind", metavar="KIND", choices=("samples", "ags", "load-frame"), help="one of %(choices)s")
    load.add_argument("file", metavar="FILE", help="CSV, TSV, xlsx or AGS4, or - for standard input")
    load.add_argument("--dry-run", action="store_true", help="store nothing")
    load.add_argument(
        "--set",
        dest="choices",
        metavar="NAME=VALUE",
        type=_choice,
        action="append",
        default=[],
        help="settle what the file leaves open, such as date_order=dmy or load_unit=kN",
    )

    token = commands.add_parser("token", help="print a new API token")
    token.add_argument("user", metavar="USER")
    token.add_argument("--read-only", action="store_true", help="it can change nothing")
    token.add_argument("--days", type=int, default=365, help="how long it lasts (default: %(default)s)")

    check = commands.add_parser("check-calibrations", help="raise notices for equipment that is due, and mail them")

    reset = commands.add_parser(
        "reset-password", help="print a link, good for two hours, that sets a person's password"
    )
    reset.add_argument("user", metavar="USER")
    verify = commands.add_parser("verify", help="check the audit trail, signed records and files for tampering")
    backup = commands.add_parser("backup", help="write one archive of the whole lab, even while it is in use")
    restore = commands.add_parser("restore", help="restore a backup into an empty lab, and verify it")
    for command in (backup, restore):
        command.add_argument("file", metavar="FILE")
    for command in (token, check, reset, verify, backup):
        command.add_argument("--demo", action="store_true", help="for the demo lab")
    return top


def subcommands() -> list[str]:
    return [name for action in parser()._actions if action.dest == "command" for name in action.choices or ()]


def main(argv: list[str] | None = None) -> int:
    options = vars(parser().parse_args(argv))
    name = options.pop("command").replace("-", "_")
    command = import_module(f"labsite.commands.{'import_file' if name == 'import' else name}")
    try:
        return int(command.run(**options))
    except (Failure, Refused) as failure:
        print(f"subgrade: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
