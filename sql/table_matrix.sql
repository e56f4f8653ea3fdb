-- table_matrix: table_matrix('survey', 'CN-GD', 2017, 'intermediate') is one block, summed over
--       origins, ready for PIVOT ... ON col_code USING sum(value).
CREATE MACRO table_matrix(of_dataset, of_region, of_year, of_block) AS TABLE
SELECT row_code, row_name, col_code, sum(value) AS value
FROM cells
WHERE dataset = of_dataset AND region = of_region AND year = of_year AND block = of_block
GROUP BY ALL;
