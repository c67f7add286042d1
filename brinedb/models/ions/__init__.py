"""The recommended model: water, plus a term for each cation–anion pair and each neutral solute."""
