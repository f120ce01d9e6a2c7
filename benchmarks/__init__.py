"""Benchmarks. `./do bench` runs them, and docs/performance.md has the figures."""
