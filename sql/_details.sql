-- _details: Internal. The sectors of each table whose figures are not as published.
-- @stores sector_details: sector, detail VARCHAR
CREATE MACRO _details() AS TABLE
SELECT
    entry_id AS detail_entry, dataset AS detail_dataset, region AS detail_region,
    year AS detail_year, version AS detail_version, sector AS detail_sector, detail
FROM _files('sector_details');
