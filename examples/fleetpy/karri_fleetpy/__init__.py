"""A fleet control for FleetPy that takes its decisions from libkarri."""
