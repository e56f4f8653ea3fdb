-- What each table's exports are made of.
SELECT dataset, region, year, unit, gross_exports, domestic_value_added, import_content, tax_content
FROM export_summary SEMI JOIN chosen USING (dataset, region, year)
WHERE gross_exports > 0
ORDER BY ALL
