-- export_summary: Value added in exports and vertical specialization, one row a table. A province's
--       gross exports include its sales to other provinces; add provinces up by exports_abroad and
--       value_added_abroad. Estimated tables have 80% intervals.
--   domestic_value_added_share: Domestic value added over gross exports.
--   vertical_specialization: Import content over gross exports.
--   abroad_basis: What exports abroad rest on: published by product, their given total, or
--       estimated from the nation's export shares, wholly or for some products.
--   value_added_abroad_low: The lower end of the 80% interval.
--   value_added_abroad_high: The upper end.
--   domestic_value_added_low: The lower end of the 80% interval.
--   domestic_value_added_high: The upper end.
--   domestic_value_added_share_low: The lower end of the 80% interval.
--   domestic_value_added_share_high: The upper end.
-- @key dataset, region, year
-- @references tables
CREATE VIEW export_summary_history AS
WITH sums AS (
    SELECT
        entry_id, folder, dataset, region, region_name, region_name_local, year, version,
        result_version, unit, is_latest, commit_number, replaced_in,
        sum(gross_exports) AS gross_exports,
        sum(re_exports) AS re_exports,
        sum(domestic_value_added) AS domestic_value_added,
        sum(import_content) AS import_content,
        sum(tax_content) AS tax_content,
        CASE WHEN count(exports_abroad) = count(*) THEN sum(exports_abroad) END AS exports_abroad,
        CASE WHEN count(exports_abroad) = count(*) THEN sum(value_added_abroad) END
            AS value_added_abroad
    FROM _export_content()
    GROUP BY ALL
)
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version, unit,
    gross_exports, re_exports, domestic_value_added, import_content, tax_content,
    domestic_value_added / nullif(gross_exports, 0) AS domestic_value_added_share,
    import_content / nullif(gross_exports, 0) AS vertical_specialization,
    exports_abroad, value_added_abroad, value_added_abroad_low, value_added_abroad_high,
    CASE WHEN exports_abroad IS NOT NULL THEN coalesce(abroad_basis, 'published') END
        AS abroad_basis,
    domestic_value_added_low, domestic_value_added_high,
    domestic_value_added_share_low, domestic_value_added_share_high,
    is_latest, commit_number, replaced_in
FROM sums
LEFT JOIN _export_intervals()
    ON of_entry = entry_id AND filename = folder || 'export_intervals.parquet';
