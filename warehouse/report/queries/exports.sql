-- What each table's exports are made of, and the part of them that goes abroad.
SELECT
    dataset, region, year, unit, gross_exports, domestic_value_added, import_content, tax_content,
    domestic_value_added_share_low AS share_low, domestic_value_added_share_high AS share_high,
    exports_abroad, value_added_abroad AS value, value_added_abroad_low AS low,
    value_added_abroad_high AS high,
    coalesce(abs(exports_abroad / gross_exports - 1) < 1e-9, false) AS is_all_abroad
FROM export_summary SEMI JOIN chosen USING (dataset, region, year)
WHERE gross_exports > 0
ORDER BY dataset, region, year
