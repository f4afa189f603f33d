import definition
import pytest
from permuta import Perm

from popstack_sat import InputError, LimitError, OperationArray, Segment, Semitrace, Trace

PAPERS_SEMITRACE = OperationArray(5, (0, 26, 21, 10, 5, 20, 18, 24, 0))


def test_the_papers_trace():
    trace = Trace.of("752491863")
    assert trace.plan.rows == ("addaadadda", "aaaddadaaa", "aadaadadaa", "adaddadada")
    assert trace.plan.encoding == (0, 9, 10, 5, 5, 10, 5, 10, 9, 0)
    assert trace.levels[2].values == (2, 5, 1, 4, 7, 3, 9, 6, 8)


def test_the_papers_semitrace():
    semitrace = Semitrace(PAPERS_SEMITRACE)
    assert semitrace.permutation.values == (7, 3, 5, 1, 6, 8, 2, 4)
    assert [violation.pair for violation in semitrace.violations] == [(1, 5), (2, 4), (3, 5), (6, 8)]
    assert semitrace.violations[1].segment.rows == ("ddaadd", "dadaaa", "adadda", "dadaad", "adadaa")
    with pytest.raises(InputError, match=r"\(1, 5\)"):
        Trace(PAPERS_SEMITRACE)


@pytest.mark.parametrize(("order", "length"), [(1, 6), (2, 6), (3, 5), (4, 4), (3, 0), (3, 1)])
def test_traces_are_the_plans(order, length):
    arrays = definition.all_arrays(order, length)
    traces = {rows for rows in arrays if Semitrace(OperationArray.from_rows(rows)).is_trace}
    assert traces == definition.plans(order, length)


def test_passes_are_permutas():
    for perm in Perm.of_length(6):
        assert Trace.of(perm).passes == perm.count_pop_stack_sorts()


def test_a_fixed_order():
    assert Trace.of("21", 3).plan.rows == ("ada", "aaa", "aaa")
    assert Trace.of("21", 3).passes == 1
    assert Trace.of("[]", 2).plan.encoding == (0,)
    with pytest.raises(InputError, match="not sorted after pass 1"):
        Trace.of("231", 1)


def test_a_trace_too_large_is_refused():
    with pytest.raises(LimitError, match="passes or more"):
        Trace.of([*range(2, 50_001), 1])


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: OperationArray.from_rows(["ada", "aa"]), "row 2 has 2 columns"),
        (lambda: OperationArray.from_rows(["aaa", "aad"]), "last column must be solid.*row 2"),
        (lambda: OperationArray.from_rows(["axa"]), "row 1, column 1"),
        (lambda: OperationArray(2, (0, 4, 0)), "column 1 has code 4"),
        (lambda: Segment(2, ()), "at least one column"),
        (lambda: Segment(-1, (0,)), "0 or more"),
    ],
)
def test_bad_arrays_say_what_and_where(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
