"""Measures Tuos against its peers. docs/performance.md gives the method."""
