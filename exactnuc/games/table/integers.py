"""Which array type holds some integers, and the memory that it takes."""

import numpy as np


def integer_type(bound: int) -> type:
    """The narrowest type of array entry that holds every integer up to ±bound."""
    types = (np.int8, np.int16, np.int32, np.int64)
    return next((narrow for narrow in types if bound <= np.iinfo(narrow).max), object)


def entry_bytes(bound: int) -> int:
    """A large integer takes a pointer, a header and its digits."""
    narrow = integer_type(bound)
    return 40 + bound.bit_length() // 7 if narrow is object else np.dtype(narrow).itemsize
