-- The tables that each chosen table was made from, itself included.
WITH RECURSIVE
links AS MATERIALIZED (FROM lineage_history WHERE result IS NULL),
chain AS (
    SELECT
        dataset AS shown_dataset, region AS shown_region, year AS shown_year,
        dataset, region, year, version
    FROM tables SEMI JOIN chosen USING (dataset, region, year)
    UNION
    SELECT
        shown_dataset, shown_region, shown_year,
        input_dataset, input_region, input_year, input_version
    FROM chain JOIN links USING (dataset, region, year, version)
)
FROM chain
