"""The solver, the immutable result, the methods, the revision and inference."""
