-- value_added_in_exports: What exports are made of, by exporting sector and destination; always
--       from domestic flows. A province's exports are all its sales outside it; exports_abroad is
--       the part that leaves the country.
--   destination: abroad, regions, or outside for both undivided.
--   destination_detail: The destination with its refinement, such as abroad.services.
--   re_exports: Exports of imported products. Those known only as a total have the sector
--       unallocated.
--   residual: Gross exports less the three contents: zero unless the table's columns do not
--       balance.
--   value_added_origin: The value added that this sector earns in all exports to the destination.
-- @stores export_content: sector, sector_name, sector_name_local, destination, destination_detail
--       VARCHAR; gross_exports, re_exports, domestic_value_added, import_content, tax_content,
--       residual, value_added_origin DOUBLE
-- @key dataset, region, year, destination_detail, sector
-- @references tables
CREATE VIEW value_added_in_exports_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    sector, sector_name, sector_name_local, destination, destination_detail, unit, gross_exports,
    re_exports, domestic_value_added, import_content, tax_content, residual, value_added_origin,
    exports_abroad, value_added_abroad,
    is_latest, commit_number, replaced_in
FROM _export_content();
