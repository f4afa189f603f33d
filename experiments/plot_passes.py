"""From the CSV of `passes --all`, plot the distributions and the mean over the length."""

import csv
from fractions import Fraction
from pathlib import Path

import click
import matplotlib
from matplotlib.figure import Figure


@click.command(help=__doc__)
@click.argument("table", type=click.Path(exists=True, path_type=Path))
@click.argument("picture", type=click.Path(path_type=Path))
def main(table: Path, picture: Path) -> None:
    with table.open() as file:
        rows = {int(row["length"]): row for row in csv.DictReader(file)}
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for length in sorted(rows)[::-3][::-1][1:]:
        counts = [int(rows[length][str(passes)]) for passes in range(length)]
        left.plot(
            [count / sum(counts) for count in counts], "o-", markersize=3, linewidth=1, label=f"n = {length}"
        )
    left.set(xlabel="passes needed", ylabel="share of the permutations", xticks=range(0, max(rows), 2))
    left.legend(frameon=False, fontsize=8)
    means = {length: float(Fraction(row["mean"]) / length) for length, row in rows.items()}
    right.plot(list(means), list(means.values()), "o-", color="#0072b2", markersize=4, linewidth=1)
    last = max(means)
    right.annotate(
        f"{means[last]:.4f}", (last, means[last]), (0, -13), textcoords="offset points", ha="center", size=8
    )
    right.set(xlabel="length $n$", ylabel="mean passes / $n$", xticks=range(2, last + 1, 2), ylim=(0, 1))
    for axes in (left, right):
        axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.hashsalt": "popstack-sat"}):
        figure.savefig(picture, metadata={"Date": None} if picture.suffix == ".svg" else None)


if __name__ == "__main__":
    main()
