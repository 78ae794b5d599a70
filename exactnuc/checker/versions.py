"""Which version of the format each feature needs. A version allows all that earlier ones do."""

LATEST = 2

FIRST_VERSION = {
    "encoding int64": 1,
    "encoding text": 1,
    "encoding int8": 2,
    "encoding int16": 2,
    "encoding int32": 2,
    "encoding float64": 2,
    "claim balanced": 1,
    "claim family": 1,
    "claim core": 2,
    "claim shapley": 2,
    "cases": 2,
    "where": 2,
    "type table": 1,
    "type voting": 1,
    "type bankruptcy": 1,
    "type airport": 1,
    "type skill": 1,
    "type flow": 1,
    "key any": 2,
    "key witness": 2,
    "key counts": 2,
}
