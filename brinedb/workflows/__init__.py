"""The steps of an import, a fit, an export, a comparison, a report and its schedule."""
