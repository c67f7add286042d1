"""Fitting the recommended model to every stored correlation and paper. docs/recommended.md has the method."""
