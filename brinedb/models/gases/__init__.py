"""Dissolved gases: their Gibbs energy, the gas phase, and the answers that follow from the two."""
