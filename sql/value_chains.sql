-- value_chains: Each region's gross exports by sector and buyer, in the seven terms of Borin and
--       Mancini's source-based decomposition. They add up to gross_exports.
--   to_region: The importing region's code, or abroad for buyers outside the table.
--   to_region_name: The importing region's name in English.
--   gross_exports: Sales to to_region, for intermediate and final use.
--   directly_absorbed: The exporter's value added that the importer absorbs, crossing one border.
--   indirectly_absorbed: The exporter's value added that is exported again, and absorbed abroad.
--   reflected: The exporter's value added that comes back, and is absorbed at home.
--   domestic_double_counted: The exporter's value added that it has exported before.
--   foreign_value_added: Other regions' value added, leaving the exporter for the first time.
--   foreign_double_counted: Other regions' value added that the exporter has exported before.
--   other_content: Product taxes, transport margins and imports from outside the table.
--   domestic_value_added: The first three terms together.
--   backward_participation: The last four terms together: the imported content of exports.
--   forward_participation: The exporter's value added that the importer exports again.
-- @stores value_chains: sector, sector_name, sector_name_local, to_region VARCHAR; gross_exports,
--       directly_absorbed, indirectly_absorbed, reflected, domestic_double_counted,
--       foreign_value_added, foreign_double_counted, other_content, backward_participation,
--       forward_participation DOUBLE
-- @key dataset, region, year, sector, to_region
-- @references tables
CREATE VIEW value_chains_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, to_region, to_region_name, unit, gross_exports,
    directly_absorbed, indirectly_absorbed, reflected, domestic_double_counted,
    foreign_value_added, foreign_double_counted, other_content,
    directly_absorbed + forward_participation AS domestic_value_added,
    backward_participation, forward_participation,
    is_latest, commit_number, replaced_in
FROM _rows('value_chains')
LEFT JOIN (SELECT code, name AS to_region_name FROM _regions()) ON code = to_region;
