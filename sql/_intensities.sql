-- _intensities: Internal. Each figure per unit of each sector's output, for the view footprints.
-- @stores intensities: figure, figure_unit, sector VARCHAR; intensity DOUBLE
CREATE MACRO _intensities() AS TABLE
SELECT * EXCLUDE (version, filename) FROM _content_files('intensities');
