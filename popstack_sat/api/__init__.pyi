from . import (
    arrays as arrays,
    checking as checking,
    counting as counting,
    exports as exports,
    lab as lab,
    listing as listing,
    program as program,
    reading as reading,
    stages as stages,
    tables as tables,
)
