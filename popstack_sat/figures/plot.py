"""The plot of growth rate and degree by order."""

import io
from collections.abc import Mapping

import matplotlib
from matplotlib.figure import Figure


def growth_and_degree(rates: Mapping[int, float], degrees: Mapping[int, int], format: str) -> bytes:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for axes, values, label, text in (
        (left, rates, "growth rate", "{:.2f}"),
        (right, degrees, "degree of $P_k(x)$", "{:,}"),
    ):
        axes.plot(list(values), list(values.values()), "o-", color="#0072b2", markersize=4, linewidth=1)
        for order, value in values.items():
            axes.annotate(
                text.format(value), (order, value), (1, 5), textcoords="offset points", ha="right", size=8
            )
        axes.set(xlabel="order $k$", ylabel=label, xticks=list(values))
        axes.margins(0.09)
        axes.spines[["top", "right"]].set_visible(False)
    right.set_yscale("log")
    output = io.BytesIO()
    # No date and fixed ids, so that the same numbers give the same file.
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    with matplotlib.rc_context({"svg.hashsalt": "popstack-sat"}):
        figure.savefig(output, format=format, dpi=150, metadata=undated)
    return output.getvalue()
