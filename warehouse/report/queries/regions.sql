-- The names of the regions.
SELECT region, region_name AS name, region_name_local AS local FROM regions
