"""Curves made dimensionless, and the velocities at an impeller."""
