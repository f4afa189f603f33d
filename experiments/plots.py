"""The plots of `compare.py`: one for each task, of the figure that its finding is about."""

import statistics
from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

Row = dict[str, str]
_LABELS = {
    "seconds": "seconds",
    "groups": "groups in the catalog",
    "percent_found": "% of forced bars found",
    "proof_bytes": "bytes of proof",
}


def draw(rows: list[Row], shown: str, path: Path) -> None:
    """A median for each size, solver and variant.

    Runs that timed out stand in a grey strip, off the scale.
    """
    sizes = [(size, list(some)) for size, some in groupby(rows, lambda row: (row["order"], row["length"]))]
    solvers, variants = (list(dict.fromkeys(row[key] for row in rows)) for key in ("solver", "variant"))
    styles = {variant: (f"C{at % 10}", "osD^vP*X"[at % 8]) for at, variant in enumerate(variants)}
    figure = Figure(figsize=(2.4 + 2.8 * len(sizes), 1.6 + 0.42 * len(solvers)), layout="constrained")
    panels = figure.subplots(1, len(sizes), sharex=shown != "groups", sharey=True, squeeze=False)[0]
    for axes, ((order, length), some) in zip(panels, sizes, strict=True):
        for (variant, solver), runs in groupby(some, lambda row: (row["variant"], row["solver"])):
            values = [float(run[shown]) if run["status"] == "done" else None for run in runs]
            height = solvers.index(solver) + 0.7 * ((variants.index(variant) + 0.5) / len(variants) - 0.5)
            colour, marker = styles[variant]
            if None in values:
                axes.plot(
                    1.05,
                    height,
                    marker,
                    color=colour,
                    markersize=5,
                    fillstyle="none",
                    clip_on=False,
                    transform=axes.get_yaxis_transform(),
                )
            else:
                axes.plot(
                    statistics.median(v for v in values if v is not None),
                    height,
                    marker,
                    color=colour,
                    markersize=5,
                )
        if any(row["status"] != "done" for row in some):
            axes.fill_betweenx(
                [0, 1], 1.01, 1.09, color="0.9", clip_on=False, transform=axes.transAxes, zorder=0
            )
            axes.text(1.05, -0.02, "timed\nout", ha="center", va="top", size=7, transform=axes.transAxes)
        axes.set(
            xscale="log" if shown in ("seconds", "proof_bytes") else "linear",
            xlabel=_LABELS[shown],
            ylim=(len(solvers) - 0.5, -0.5),
        )
        if shown == "groups":
            axes.locator_params(axis="x", integer=True, nbins=4)
        axes.set_title(f"order {order}" + f", length {length}" * (length != "0"), size=10)
        axes.set_yticks(range(len(solvers)), [_short(solver) for solver in solvers])
        axes.grid(axis="y", color="0.9")
    keys = [Line2D([], [], color=colour, marker=marker, linestyle="") for colour, marker in styles.values()]
    figure.legend(
        keys, [_short(variant) for variant in variants], loc="outside upper center", ncols=len(variants)
    )
    figure.savefig(path, dpi=110)


def _short(name: str) -> str:
    """A user's file or command, as plain text."""
    return Path(name).name[:28].replace("$", r"\$")
