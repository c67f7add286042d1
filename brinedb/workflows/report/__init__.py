"""The consistency report: a folder of pages, CSV and JSON, made from the stored results."""
