-- _facts: Internal. What each table's figures mean. The tables of format 1 have no row here.
-- @stores facts: valuation, prices, money_unit, currency, employment_unit, employment_measure
--       VARCHAR; scale, employment_scale DOUBLE
CREATE MACRO _facts() AS TABLE
SELECT entry_id, valuation, prices, employment_unit FROM _files('facts');
