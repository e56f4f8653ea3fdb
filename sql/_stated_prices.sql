-- _stated_prices: Internal. The price base of each version of a table, to join to its results.
CREATE MACRO _stated_prices() AS TABLE
SELECT dataset, region, year, version, prices AS stated_prices FROM _files('facts');
