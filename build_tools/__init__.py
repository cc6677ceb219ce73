"""Building the runtime, kernels and libraries, and the kernel cache."""
