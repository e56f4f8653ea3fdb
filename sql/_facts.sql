-- _facts: Internal. What each table's figures mean. The tables of format 1 have no row here.
-- @stores facts: valuation, prices, currency, employment_unit, employment_measure VARCHAR;
--       scale, employment_scale DOUBLE
CREATE MACRO _facts() AS TABLE
SELECT * EXCLUDE (dataset, region, year, version, filename) FROM _files('facts');
