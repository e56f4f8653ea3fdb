"""What every reader needs, written once: the typed layout, metadata, labels and subtotals."""
