-- multiplier_ranks: Multipliers ranked within each table and across regions, for sectors that
--       produce.
--   rank_in_region: 1 for the table's largest output multiplier.
--   value_added_rank_in_region: 1 for the table's largest value-added multiplier.
--   rank_among_regions: 1 for the region where this sector's output multiplier is largest.
CREATE VIEW multiplier_ranks AS
SELECT
    dataset, region, region_name, region_name_local, year, version, basis,
    sector, sector_name, sector_name_local,
    output_multiplier, value_added_multiplier, linkage_class,
    rank() OVER (
        PARTITION BY dataset, region, year, basis ORDER BY output_multiplier DESC
    ) AS rank_in_region,
    rank() OVER (
        PARTITION BY dataset, region, year, basis ORDER BY value_added_multiplier DESC
    ) AS value_added_rank_in_region,
    rank() OVER (
        PARTITION BY dataset, year, basis, sector ORDER BY output_multiplier DESC
    ) AS rank_among_regions
FROM multipliers
WHERE output <> 0;
