"""Measures the error rate of every p-value, interval and verdict, by simulation.

Each module of `cases/` holds one kind of test, and lists its cases as `CASES`.
"""
