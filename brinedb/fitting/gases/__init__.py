"""The recommended model of dissolved gases, fitted to measurements and published equations."""
