"""What generated kernels stand on, and giving steps their kernels."""
