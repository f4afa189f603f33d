"""The committed results and the README's table, against published numbers and the product as it is now."""

import hashlib
import re
from decimal import Decimal
from math import factorial

import published
import pytest

from popstack_sat import counts

RESULTS = published.ROOT / "results"


def records(name):
    parts = (RESULTS / name).read_text().strip().split("\n\n")
    return [
        dict(line.split(": ") for line in part.splitlines()) for part in parts if not part.startswith("P_")
    ]


def terms(order):
    lines = (RESULTS / "terms" / f"order-{order}.txt").read_text().splitlines()
    return {int(n): int(count) for n, count in map(str.split, lines)}


@pytest.mark.parametrize("order", range(1, 12))
def test_terms_and_growth(order):
    found, growth = terms(order), records("growth.txt")[order - 1]
    assert list(found) == list(range(101))
    assert [found[n] for n in range(1, 11)] == [
        sum(row[: order + 1]) for row in published.EXACT_PASSES.values()
    ]
    assert factorial(order + 2) - found[order + 2] == published.MOST_PASSES[order + 2]
    estimate = Decimal(growth["constant"]) * Decimal(growth["growth rate"]) ** 100
    assert float(estimate / found[100]) == pytest.approx(1, rel=1e-6)
    if order <= 9:
        assert counts(order, range(101), engine="scan") == found


@pytest.mark.parametrize("order", [7, 8])
def test_functions(cli, order):
    assert cli(f"gf {order}").out.splitlines()[0] == (RESULTS / f"P{order}.txt").read_text().splitlines()[0]


@pytest.mark.slow
def test_the_hash_of_p9(cli):
    digest = hashlib.sha256(cli("gf 9 --format pari").out.encode()).hexdigest()
    assert digest == records("P9-summary.txt")[0]["sha256"]


def test_the_readmes_table():
    degrees = published.DEGREES | {11: ""}
    for order, name in ((7, "P7"), (8, "P8"), (9, "P9-summary"), (10, "P10-summary")):
        degrees[order] = records(f"{name}.txt")[0]["degree"]
    expected = [
        [
            sizes["order"],
            str(degrees[k]),
            f"{Decimal(growth['growth rate']):.4f}",
            sizes["states"],
            sizes["edges"],
        ]
        for k, (sizes, growth) in enumerate(
            zip(records("automata.txt"), records("growth.txt"), strict=True), 1
        )
    ]
    rows = re.findall(r"^\| (\d.*) \|$", (published.ROOT / "README.md").read_text(), re.MULTILINE)
    assert [[cell.strip().replace(",", "") for cell in row.split("|")] for row in rows] == expected
