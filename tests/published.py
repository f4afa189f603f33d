"""Right answers that others computed.

Sequences: The OEIS Foundation, oeis.org, CC BY-SA 4.0. All else: Claesson and Guðmundsson,
arXiv:1710.04978, and github.com/SuprDewd/popstacks.
"""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

# fmt: off
TERMS = {
    2: [  # A224232
        1, 1, 2, 6, 16, 42, 112, 298, 792, 2106, 5600, 14890, 39592, 105274, 279920, 744298, 1979064,
        5262266, 13992192, 37204778, 98926280, 263041722, 699419280, 1859732842, 4944968408,
    ],
    3: [  # A293774
        1, 1, 2, 6, 24, 88, 303, 1033, 3544, 12220, 42164, 145364, 500954, 1726408, 5950050, 20507364,
        70680192, 243602952, 839588620, 2893682172, 9973219220, 34373198420, 118468937648, 408309065104,
        1407257423576,
    ],
    4: [  # A293775
        1, 1, 2, 6, 24, 120, 565, 2473, 10468, 44148, 187363, 799605, 3418967, 14615713, 62439735,
        266643093, 1138577340, 4862025964, 20763336212, 88672294260, 378685960241, 1617214869969,
        6906440938924, 29494450730730, 125958207787945,
    ],
    5: [  # A293776
        1, 1, 2, 6, 24, 120, 720, 4210, 22782, 117270, 592121, 2986213, 15143820, 77271338, 395695883,
        2028110765, 10390216994, 53191249148, 272166257616, 1392326537756, 7122760574924, 36440848056190,
        186448403204159, 953990833404741, 4881270461542350,
    ],
    6: [  # A293784
        1, 1, 2, 6, 24, 120, 720, 5040, 35214, 229378, 1408522, 8370900, 49154431, 288653307, 1703668022,
        10115769088, 60332300930, 360602808068, 2156022737216, 12883491408374, 76929443106701,
        459100718065735, 2739019173150040, 16339850317888878, 97481064340012333,
    ],
}

# A359413: the permutations of length n that need exactly 0, 1, ... passes.
EXACT_PASSES = {
    1: [1],
    2: [1, 1],
    3: [1, 3, 2],
    4: [1, 7, 8, 8],
    5: [1, 15, 26, 46, 32],
    6: [1, 31, 80, 191, 262, 155],
    7: [1, 63, 234, 735, 1440, 1737, 830],
    8: [1, 127, 664, 2752, 6924, 12314, 12432, 5106],
    9: [1, 255, 1850, 10114, 31928, 73122, 112108, 98156, 35346],
    10: [1, 511, 5088, 36564, 145199, 404758, 816401, 1104042, 844038, 272198],
}

# A348905: the permutations of length n that need n - 1 passes.
MOST_PASSES = dict(enumerate([
    1, 1, 2, 8, 32, 155, 830, 5106, 35346, 272198, 2344944, 22070987, 230156314, 2590636217, 31914293380,
    420241717802,
], 1))
# fmt: on

# The paper's table. Its automaton of order 1 keeps a dead state, so that order is left out of SIZES.
DEGREES = {1: 1, 2: 3, 3: 10, 4: 25, 5: 71, 6: 213}
GROWTH = {1: 2.0, 2: 2.6590, 3: 3.4465, 4: 4.2706, 5: 5.1166, 6: 5.9669}
SIZES = {2: (5, 11), 3: (12, 34), 4: (32, 120), 5: (99, 477), 6: (339, 2010)}

# SHA-256 of the authors' coefficients, written "n0,n1,.../d0,d1,..." with d0 = 1.
FUNCTION_DIGESTS = {
    1: "8bcc5752dd32134a9cf379a084d9e6bfdd9961ae40d3bade0d9bec8598db5cd3",
    2: "85b977121ca657defc3e9021fbb1e0290f0c3ef2c2449eef5cac7ac428682a3a",
    3: "a71d2f8441a213a966c5ab7a80bfa733640f9780005c3c751c5f1604b8771df3",
    4: "ae27c813884d4a0f8c2017dbfa4a661ceeefbf47d0cdc8630f3efeac1d59991d",
    5: "3c9eefc0398d0914c033ce22fc343d661be70b12d32213a79e7107e326440687",
    6: "2873f564bedbfe98973578dc4f7c0cb123195cd9f426f3915c21be7803b6f935",
}


def authors_file(name):
    """The authors' files are not ours to ship. POPSTACK_SAT_PUBLISHED names a folder that has them."""
    path = Path(os.environ.get("POPSTACK_SAT_PUBLISHED", ROOT.parent / "shared" / "published"), name)
    if not path.exists():
        pytest.skip(f"the authors' {name} is absent; set POPSTACK_SAT_PUBLISHED to its folder")
    return path
