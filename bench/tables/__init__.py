"""Measures the tables of docs/performance.md and bench/README.md."""
