"""The methods, and all that is computed from their results.

A method (`ca`, `nsca`, `mca`, `cca`) hands a matrix to `solver` and fills in a `core.Core`, which
`result` and `points` show as pandas objects. `revision`, `inference` and `groups` start from a
result. The layers above reach the arrays through `internal`.
"""
