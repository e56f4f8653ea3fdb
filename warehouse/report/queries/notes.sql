-- The notes on the shown tables and on their results, and the warnings on the tables behind them.
WITH found AS (
    SELECT dataset AS shown_dataset, region AS shown_region, year AS shown_year, n.*
    FROM notes AS n SEMI JOIN chosen USING (dataset, region, year)
    UNION ALL BY NAME
    SELECT shown_dataset, shown_region, shown_year, n.*
    FROM behind JOIN notes_history AS n USING (dataset, region, year, version)
    WHERE level = 'warning' AND result IS NULL AND dataset <> shown_dataset
    UNION ALL BY NAME
    -- What build found holds for all regions and years.
    SELECT c.dataset AS shown_dataset, c.region AS shown_region, c.year AS shown_year,
        n.* REPLACE (c.region AS region)
    FROM notes AS n JOIN chosen AS c USING (dataset)
    WHERE result = 'audit'
)
SELECT
    shown_dataset AS dataset, shown_year AS year, found.dataset AS about, level, topic, text,
    max(share) AS share, list(DISTINCT shown_region) AS regions, list(DISTINCT region) AS about_regions
FROM found
WHERE topic <> 'source'
GROUP BY shown_dataset, shown_year, found.dataset, level, topic, text
ORDER BY shown_dataset, shown_year, min(result IS NOT NULL), min(position), min(region), text
