-- _export_content: Internal. The rows of value_added_in_exports, each with its entry.
-- Results of an earlier release did not store what goes abroad, but their destination may tell.
CREATE MACRO _export_content() AS TABLE
SELECT
    c.*,
    coalesce(
        a.exports_abroad,
        CASE destination WHEN 'abroad' THEN gross_exports WHEN 'regions' THEN 0 END
    ) AS exports_abroad,
    coalesce(
        a.value_added_abroad,
        CASE destination WHEN 'abroad' THEN domestic_value_added WHEN 'regions' THEN 0 END
    ) AS value_added_abroad
FROM _rows('export_content') AS c
LEFT JOIN _exports_abroad() AS a
    ON of_entry = entry_id AND of_sector = sector AND of_destination = destination_detail
    AND filename = folder || 'exports_abroad.parquet';
