"""A result is rendered here and nowhere else."""
