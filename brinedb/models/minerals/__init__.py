"""When a brine drops a solid: saturation indices, and where they are zero."""
