import hashlib
import json
import os
import shutil
import subprocess
import sys

import pytest

from popstack_sat import InputError, InternalError, catalog, certify, limits, verify
from popstack_sat.certificate import checkers, write
from popstack_sat.certificate import verify as verify_module
from popstack_sat.cnf import obligations
from popstack_sat.formats import catalog_json, dimacs
from popstack_sat.sat.names import SOLVERS

ORDER = 4
CATALOG = f"order-{ORDER}-catalog.json"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificate")
    assert certify(ORDER, folder)
    return folder


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy")


def edit(path, change):
    document = json.loads(path.read_text())
    change(document)
    path.write_text(json.dumps(document))


def rehash(folder):
    def update(manifest):
        for name in manifest["sha256"]:
            manifest["sha256"][name] = hashlib.sha256((folder / name).read_bytes()).hexdigest()

    edit(folder / "manifest.json", update)


def change_groups(folder, change):
    """A careful forger also writes the formulas that the changed catalog gives."""
    edit(folder / CATALOG, lambda document: change(document["groups"]))
    forged = catalog_json.loads((folder / CATALOG).read_text())
    window = json.loads((folder / "manifest.json").read_text())["windows"][str(ORDER)]
    for claim, formula in (
        ("soundness", obligations.soundness(ORDER, forged.beyond(catalog(ORDER - 1)), window)),
        ("completeness", obligations.completeness(forged)),
    ):
        (folder / f"order-{ORDER}-{claim}.cnf").write_text("".join(dimacs.lines(formula)))


def needed_group():
    return list(catalog(ORDER, prune=True).groups[-1].rows)


def remove_a_needed_group(folder):
    change_groups(folder, lambda groups: groups.remove(needed_group()))
    # The remaining groups are sound, so let that proof be good.
    forged = catalog_json.loads((folder / CATALOG).read_text())
    window = json.loads((folder / "manifest.json").read_text())["windows"][str(ORDER)]
    formula = obligations.soundness(ORDER, forged.beyond(catalog(ORDER - 1)), window)
    (folder / "order-4-soundness.drat").write_text(write.refutation(formula, "cadical195"))


def flip_a_cell(groups):
    rows = groups[groups.index(needed_group())]
    rows[-1] = rows[-1].replace("d", "a", 1)


def truncate(path, ending=""):
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[: len(lines) // 10]) + ending)


def swap_formula(folder):
    (folder / "order-4-completeness.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    (folder / "order-4-completeness.drat").write_text("0\n")


def delete_a_reason(folder):
    """A checker that keeps 9001 true after its reason is gone takes this as a refutation of anything."""
    remove_a_needed_group(folder)
    (folder / "order-4-completeness.drat").write_text("9000 0\n9001 -9000 0\nd 9001 -9000 0\n-9001 0\n0\n")


def repeat_a_key(folder):
    path = folder / "function.json"
    path.write_text(path.read_text().replace("{", '{"numerator": ["42"],', 1))


def set_item(key, index, value):
    return lambda document: document[key].__setitem__(index, value(document[key][index]))


def common_factor(document):
    for key in ("numerator", "denominator"):
        old = list(map(int, document[key]))
        document[key] = [str(a + b) for a, b in zip([*old, 0], [0, *old], strict=True)]


FORGERIES = {
    "a needed group removed": (remove_a_needed_group, "order 4 completeness"),
    "a group removed, formulas untouched": (
        lambda f: edit(f / CATALOG, lambda d: d["groups"].remove(needed_group())),
        "order 4 soundness",
    ),
    "a seed removed": (
        lambda f: change_groups(f, lambda g: g.remove(["d", "d", "*", "*"])),
        "order 4 catalog",
    ),
    "a false group added": (
        lambda f: change_groups(f, lambda g: g.append(["dddd", "****", "****", "****"])),
        "order 4 soundness",
    ),
    "a false group at order 1": (
        lambda f: edit(f / "order-1-catalog.json", lambda d: d["groups"].append(["dd"])),
        "order 1 catalog",
    ),
    "a cell flipped": (lambda f: change_groups(f, flip_a_cell), "order 4 soundness"),
    "a truncated proof": (lambda f: truncate(f / "order-4-completeness.drat"), "order 4 completeness"),
    "a truncated proof, closed": (
        lambda f: truncate(f / "order-4-soundness.drat", "0\n"),
        "order 4 soundness",
    ),
    "an empty proof": (lambda f: (f / "order-4-soundness.drat").write_text(""), "order 4 soundness"),
    "an empty proof of a trivial formula": (
        lambda f: (f / "order-2-completeness.drat").write_text(""),
        "order 2 completeness",
    ),
    "a formula swapped": (swap_formula, "order 4 completeness"),
    "an edge changed": (
        lambda f: edit(f / "automaton.json", set_item("transitions", 40, lambda e: [*e[:2], e[2] + 1])),
        "automaton",
    ),
    "a coefficient changed": (
        lambda f: edit(f / "function.json", set_item("denominator", -1, lambda c: str(int(c) + 1))),
        "function",
    ),
    "a false proof that deletes a reason": (delete_a_reason, "order 4 completeness"),
    "a false degree": (lambda f: edit(f / "function.json", lambda d: d.update(degree=3)), "function"),
    "an unchecked claim": (
        lambda f: edit(f / "function.json", lambda d: d.update(growth_rate=9)),
        "function",
    ),
    "a false number of states": (
        lambda f: edit(f / "automaton.json", lambda d: d.update(states=99)),
        "automaton",
    ),
    "a repeated key": (repeat_a_key, "function"),
    "a common factor": (lambda f: edit(f / "function.json", common_factor), "function"),
}
CHECKERS = [
    [],
    pytest.param(
        ["--checker", "drat-trim"],
        marks=pytest.mark.skipif(not shutil.which("drat-trim"), reason="drat-trim is not installed"),
    ),
]


@pytest.mark.parametrize("checker", CHECKERS, ids=["dratify", "drat-trim"])
@pytest.mark.parametrize("name", FORGERIES)
def test_forgeries_with_matching_hashes(cli, folder, name, checker):
    forge, link = FORGERIES[name]
    forge(folder)
    rehash(folder)
    result = cli("verify --format json", folder, *checker)
    assert (result.code, result.json["verified"], result.json["failed"]) == (1, False, link)


def test_a_changed_file_without_its_hash(cli, folder):
    truncate(folder / "function.json")
    result = cli("verify", folder)
    assert result.code == 1
    assert "FAILED hashes: function.json" in result.out


@pytest.mark.parametrize("checker", CHECKERS, ids=["dratify", "drat-trim"])
@pytest.mark.parametrize("order", [0, 1, 2, 3, 6])
def test_certify_and_verify(cli, tmp_path, order, checker):
    assert cli(f"certify {order} -o", tmp_path / "new" / "proof", *checker).code == 0
    assert cli("verify --format json", tmp_path / "new" / "proof", *checker).json["verified"] is True


@pytest.mark.parametrize("solver", [solver for solver in SOLVERS if solver != "minisat22"])
def test_every_prover(tmp_path, solver):
    assert certify(4, tmp_path, solver=solver)


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="drat-trim is not installed")
def test_drat_trim_takes_the_files_as_they_stand(original):
    formulas = list(original.glob("*.cnf"))
    assert len(formulas) == 6
    for formula in formulas:
        result = subprocess.run(["drat-trim", formula, formula.with_suffix(".drat")], capture_output=True)
        assert b"s VERIFIED" in result.stdout


def test_verifying_loads_no_solver(original):
    script = (
        "import sys, popstack_sat as p; print(p.verify(sys.argv[1]).verified, 'pysolvers' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script, original], text=True) == "True False\n"


@pytest.mark.parametrize(
    ("script", "cause"),
    [("echo s VERIFIED", "accepts a false proof"), ("exit 0", "does not accept a true proof")],
)
def test_a_checker_that_cannot_tell_is_refused(refused, folder, tmp_path, script, cause):
    (tmp_path / "checker").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "checker").chmod(0o755)
    assert cause in refused("verify", folder, "--checker", tmp_path / "checker")


def test_a_checker_with_the_fault_of_deleted_reasons_is_refused():
    with pytest.raises(InputError, match="accepts a false proof"):
        checkers._try_out(
            lambda formula, proof: None if "d" in proof or len(formula.clauses) > 3 else "no", "it"
        )


def link_outside(folder):
    (folder / "function.json").rename(folder.parent / "outside.json")
    (folder / "function.json").symlink_to(folder.parent / "outside.json")


def pipe(folder):
    (folder / "function.json").unlink()
    os.mkfifo(folder / "function.json")


def newer_catalog(folder):
    edit(folder / CATALOG, lambda d: d.update(version=2))
    rehash(folder)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda f: (f / "order-3-soundness.drat").unlink(), "order-3-soundness.drat is missing"),
        (lambda f: (f / "manifest.json").unlink(), "no manifest.json"),
        (lambda f: edit(f / "manifest.json", lambda d: d.update(version=2)), "upgrade"),
        (newer_catalog, "upgrade"),
        (lambda f: edit(f / "manifest.json", lambda d: d.update(order=10**6)), "limited"),
        (lambda f: edit(f / "manifest.json", lambda d: d["windows"].update({"4": 10**6})), "limited"),
        (lambda f: edit(f / "manifest.json", lambda d: d["sha256"].update({"../x": ""})), "not a file of"),
        (
            lambda f: os.truncate(f / "order-4-soundness.drat", limits.PROOF_BYTES + 1),
            "larger than the limit",
        ),
        (link_outside, "link"),
        (pipe, "special file"),
    ],
)
def test_a_strangers_directory(refused, folder, damage, cause):
    damage(folder)
    assert cause in refused("verify", folder)


@pytest.mark.parametrize("name", ["thesis.tex", "function.json", "manifest.json"])
def test_certify_leaves_other_files_alone(refused, tmp_path, name):
    (tmp_path / name).write_text("mine")
    assert name in refused("certify 2 -o", tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_disk_that_fails_in_mid_check_gives_no_verdict(refused, folder, monkeypatch):
    monkeypatch.setattr(verify_module._Chain, "hashes", lambda _: (folder / CATALOG).unlink() or "")
    assert "missing" in refused("verify", folder)


def test_certify_replaces_a_certificate_whole(folder):
    assert certify(2, folder)
    assert verify(folder).order == 2
    assert not list(folder.glob("order-3*"))


def test_a_bad_proof_is_never_written_as_good(refused, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(write, "refutation", lambda *_: "0\n")
        with pytest.raises(InternalError):
            certify(4, tmp_path)
    assert not list(tmp_path.rglob("manifest.json"))
    assert "not a finished one" in refused("verify", tmp_path)
    assert certify(4, tmp_path)
