"""What the site's pages show, as plain rows and charts. Nothing here writes, or knows a URL."""
