"""Every figure: SVG charts for the site and the report, and the plot of a comparison."""
