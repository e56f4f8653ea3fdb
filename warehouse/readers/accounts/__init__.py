"""Regional accounts as published: figures by region, sector and year, in any arrangement."""
