"""Benchmarks. `./do bench` runs them, and docs/internals/performance.md has the figures."""
