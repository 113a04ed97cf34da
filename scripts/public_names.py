"""Print the public names of every module, as JSON. Run it from the root of the version to be recorded."""

import ast
import json
from collections.abc import Iterator
from pathlib import Path

PACKAGES = ("standards", "core", "samples", "equipment", "tests_app", "reports", "labsite")


def defined_in(body: list[ast.stmt]) -> Iterator[str]:
    """Functions, classes with their methods, and constants. What a module merely imports is not its own."""
    for statement in body:
        if isinstance(statement, ast.FunctionDef):
            yield statement.name
        elif isinstance(statement, ast.ClassDef):
            yield statement.name
            methods = (member.name for member in statement.body if isinstance(member, ast.FunctionDef))
            yield from (f"{statement.name}.{method}" for method in methods)
        elif isinstance(statement, ast.Assign):
            parts = (part for target in statement.targets for part in ast.walk(target))
            yield from (part.id for part in parts if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store))
        elif isinstance(statement, ast.AnnAssign) and isinstance(statement.target, ast.Name):
            yield statement.target.id


def is_public(name: str) -> bool:
    return not any(part.startswith("_") for part in name.split("."))


def public_names() -> dict[str, list[str]]:
    found = {}
    for package in PACKAGES:
        for path in sorted(Path(package).rglob("*.py")):
            module = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
            names = defined_in(ast.parse(path.read_text(encoding="utf-8")).body)
            found[module] = sorted(set(filter(is_public, names)))
    return found


if __name__ == "__main__":
    print(json.dumps(public_names(), indent=1))
