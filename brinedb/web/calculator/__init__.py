"""The calculator: reading its form, and each kind of answer."""
