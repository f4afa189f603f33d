"""Child processes, and the executors that spread independent tasks over them."""
