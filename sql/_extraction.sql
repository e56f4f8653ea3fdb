-- _extraction: Internal. Hypothetical extraction, stored beside the multipliers.
-- @stores extraction: sector VARCHAR; backward_extraction, forward_extraction DOUBLE
CREATE MACRO _extraction() AS TABLE
SELECT * EXCLUDE (version, filename) FROM _content_files('extraction');
