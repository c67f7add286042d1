"""Generates the manual's reference pages and runs its examples."""
