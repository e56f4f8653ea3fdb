-- multipliers: Each sector's multipliers and linkages, as analyze computed them.
--   output_multiplier_low: The lower end of the 80% interval, for estimated tables.
--   output_multiplier_high: The upper end of the 80% interval, for estimated tables.
--   value_added_multiplier_low: The lower end of the 80% interval, for estimated tables.
--   value_added_multiplier_high: The upper end.
--   wage_multiplier_low: The lower end of the 80% interval, for estimated tables.
--   wage_multiplier_high: The upper end.
--   employment_multiplier_low: The lower end of the 80% interval, for estimated tables.
--   employment_multiplier_high: The upper end.
--   interval_factor_low: The lower ends are the direct effect plus this many times the indirect one.
--   interval_factor_high: The same for the upper ends, unless that passes the multiplier which the
--       table would have if every input were local.
--   interval_source: The errors that the interval was measured from.
--   output_multiplier_rank: 1 for the table's largest output multiplier.
--   wage_multiplier: Wages in all sectors per unit of final demand.
--   employment_multiplier: Employment in all sectors per unit of final demand, in the table's
--       employment_unit.
--   type_ii_output_multiplier: The output multiplier with the spending of wages.
--   type_ii_value_added_multiplier: The value-added multiplier with the spending of wages.
--   type_ii_wage_multiplier: The wage multiplier with the spending of wages.
--   type_ii_employment_multiplier: The employment multiplier with the spending of wages.
--   backward_linkage: The column sum of the Leontief inverse, over its mean in the
--       sectors that produce.
--   forward_linkage: The row sum of the Ghosh inverse, over its mean in the
--       sectors that produce.
--   backward_extraction: The output that all sectors would lose if this one bought nothing from
--       them. Empty for results of an earlier release, until analyze is run again.
--   forward_extraction: The output that all sectors would lose if this one sold nothing to them.
--   detail: How far the sector's size is the region's own: published, filled (withheld, and
--       estimated), spread (a part of a coarser line) or doubtful (by the map of sectors).
-- @stores multipliers: sector, sector_name, sector_name_local, linkage_class, interval_source
--       VARCHAR; output_multiplier_rank INTEGER; output, output_multiplier, value_added_multiplier,
--       wage_multiplier, employment_multiplier, type_ii_output_multiplier,
--       type_ii_value_added_multiplier, type_ii_wage_multiplier, type_ii_employment_multiplier,
--       backward_linkage, forward_linkage, output_multiplier_low, output_multiplier_high DOUBLE
-- @key dataset, region, year, basis, sector
-- @references tables
CREATE VIEW multipliers_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS basis, sector, sector_name, sector_name_local, output, unit, output_multiplier,
    output_multiplier_low, output_multiplier_high, interval_source, output_multiplier_rank,
    value_added_multiplier, wage_multiplier, employment_multiplier, type_ii_output_multiplier,
    type_ii_value_added_multiplier, type_ii_wage_multiplier, type_ii_employment_multiplier,
    backward_linkage, forward_linkage, linkage_class, backward_extraction, forward_extraction,
    value_added_multiplier_low, value_added_multiplier_high, wage_multiplier_low,
    wage_multiplier_high, employment_multiplier_low, employment_multiplier_high,
    coalesce(detail, 'published') AS detail, interval_factor_low, interval_factor_high,
    is_latest, commit_number, replaced_in
FROM _rows('multipliers')
-- The file name lets a filter skip the files of other commits.
LEFT JOIN _extraction() AS x
    ON x.of_entry = entry_id AND x.of_sector = sector
    AND x.filename = folder || 'extraction.parquet'
LEFT JOIN _multiplier_intervals() AS i
    ON i.of_entry = entry_id AND i.of_sector = sector
    AND i.filename = folder || 'multiplier_intervals.parquet'
LEFT JOIN _details()
    ON detail_dataset = dataset AND detail_region = region AND detail_year = year
    AND detail_version = version AND detail_sector = sector;
