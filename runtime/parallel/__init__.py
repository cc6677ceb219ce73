"""What the workers of a parallel run hand each other."""
