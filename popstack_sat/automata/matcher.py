"""All the partial matches of many groups as one integer, with a bit for each of their columns."""

from collections.abc import Iterable, Sequence

import numpy as np

from popstack_sat.plans.group import Group


class Matcher:
    """Reading a letter turns `matches` into `(matches << 1 | first) & fits[letter]`.

    A bit of `last` is a group.
    """

    def __init__(self, groups: Sequence[Group], letters: Iterable[int]) -> None:
        self.first = self.last = at = 0
        for group in groups:
            self.first |= 1 << at
            at += group.width
            self.last |= 1 << (at - 1)
        care, want = np.array([mask for group in groups for mask in group.masks]).T
        self.fits = {
            letter: int.from_bytes(np.packbits(care & letter == want, bitorder="little").tobytes(), "little")
            for letter in {0, *letters}
        }
        self.widest = max(group.width for group in groups)
        # What endless solid columns match, and the matches that they would complete.
        self.in_padding, self.completed_by_padding = 0, self.last
        for _ in range(self.widest):
            self.in_padding = (self.in_padding << 1 | self.first) & self.fits[0]
            self.completed_by_padding |= (self.completed_by_padding & self.fits[0] & ~self.first) >> 1
