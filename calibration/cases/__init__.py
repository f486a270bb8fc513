"""One module for each kind of test. Each is found by its `CASES`."""
