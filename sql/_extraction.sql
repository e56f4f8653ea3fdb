-- _extraction: Internal. Hypothetical extraction, stored beside the multipliers.
-- @stores extraction: sector VARCHAR; backward_extraction, forward_extraction DOUBLE
CREATE MACRO _extraction() AS TABLE
SELECT entry_id AS of_entry, sector AS of_sector, filename, backward_extraction, forward_extraction
FROM _content_files('extraction');
