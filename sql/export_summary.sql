-- export_summary: Value added in exports and vertical specialization, one row a table.
--   domestic_value_added_share: Domestic value added over gross exports.
--   vertical_specialization: Import content over gross exports.
-- @key dataset, region, year
-- @references tables
CREATE VIEW export_summary_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version, unit,
    sum(gross_exports) AS gross_exports,
    sum(re_exports) AS re_exports,
    sum(domestic_value_added) AS domestic_value_added,
    sum(import_content) AS import_content,
    sum(tax_content) AS tax_content,
    sum(domestic_value_added) / nullif(sum(gross_exports), 0) AS domestic_value_added_share,
    sum(import_content) / nullif(sum(gross_exports), 0) AS vertical_specialization,
    is_latest, commit_number, replaced_in
FROM value_added_in_exports_history
GROUP BY ALL;
