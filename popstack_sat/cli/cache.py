"""The cache command."""

import click

from popstack_sat.api import program
from popstack_sat.cli.options import Run, command


@command("cache", "cache list", shared=())
@click.argument("action", type=click.Choice(["path", "list", "clear"]))
def cache(run: Run, action: str) -> None:
    """Show the cache's folder, list its entries, or remove them.

    POPSTACK_SAT_CACHE moves the cache. `clear` removes only the files that popstack-sat wrote.
    """
    store = program.cache()
    document = {"path": str(store.folder)}
    if action == "path":
        run.report(document, lambda: document["path"])
    elif action == "clear":
        removed = store.clear()
        run.report(document | {"removed": removed}, lambda: f"removed {removed} entries from {store.folder}")
    else:
        entries = [
            {"file": entry.path.name, "bytes": entry.size, **(entry.key or {"kind": "unreadable"})}
            for entry in store.entries()
        ]
        columns = ("kind", "order", "engine", "solver", "bytes", "file")
        rows = [columns, *([entry.get(column, "-") for column in columns] for entry in entries)]
        run.report(
            document | {"entries": entries}, lambda: program.table(rows) if entries else "the cache is empty"
        )


COMMANDS = (cache,)
