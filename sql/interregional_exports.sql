-- interregional_exports: What each region's exports abroad are made of, by exporting sector.
--   own_value_added: Value added of the exporting region.
--   other_regions_value_added: Value added of the other regions.
--   import_content: Inputs from abroad, direct and indirect.
-- @stores interregional_exports: sector, sector_name, sector_name_local VARCHAR; gross_exports,
--       own_value_added, other_regions_value_added, import_content, tax_content DOUBLE
-- @key dataset, region, year, sector
-- @references tables
CREATE VIEW interregional_exports_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, unit, gross_exports, own_value_added,
    other_regions_value_added, import_content, tax_content,
    is_latest, commit_number, replaced_in
FROM _rows('interregional_exports');
