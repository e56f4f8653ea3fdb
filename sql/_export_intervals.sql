-- _export_intervals: Internal. The intervals around an estimated table's value added in exports.
-- @stores export_intervals: abroad_basis VARCHAR; value_added_abroad_low, value_added_abroad_high,
--       domestic_value_added_low, domestic_value_added_high, domestic_value_added_share_low,
--       domestic_value_added_share_high DOUBLE
CREATE MACRO _export_intervals() AS TABLE
SELECT entry_id AS of_entry, * EXCLUDE (entry_id, dataset, region, year, version)
FROM _content_files('export_intervals');
