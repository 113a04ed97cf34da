import grimp


def test_no_import_circle_runs_through_equipment_tests_or_the_worksheet_engine():
    """Imports inside a function or under TYPE_CHECKING count too."""
    graph = grimp.build_graph("core", "equipment", "tests_app", cache_dir=None)
    watched = sorted(name for name in graph.modules if name.startswith(("core.worksheets", "equipment", "tests_app")))
    assert {"equipment.models", "tests_app.models"} <= set(watched)
    circles = [
        (module, *chain)
        for module in watched
        for imported in graph.find_modules_directly_imported_by(module) - {module}
        if (chain := graph.find_shortest_chain(imported, module))
    ]
    assert circles == []
