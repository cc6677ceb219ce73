"""What every part of the runtime shares: numbers, terms, blocks, orders, workers and steps."""
