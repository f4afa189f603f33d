from . import benchmarks as benchmarks, formula_check as formula_check, outside as outside
