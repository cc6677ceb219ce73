"""The generic steps that steer terms, and the chain that links them."""
