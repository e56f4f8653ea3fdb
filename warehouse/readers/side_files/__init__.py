"""The small files beside the tables: labels, maps, demands, prices, trade and satellites."""
