-- outdated: The tables and results on show that rest, at any remove, on a table that was revised
--       or dropped since. `iow refresh` recomputes them.
-- @key dataset, region, year, result, variant
CREATE VIEW outdated AS
WITH RECURSIVE catalog AS MATERIALIZED (SELECT * FROM _entries()),
links AS (
    SELECT entry_id, link.entry_id AS input_id
    FROM (SELECT entry_id, unnest(inputs) AS link FROM catalog)
    WHERE NOT link.pinned
),
stale AS (
    SELECT entry_id FROM catalog WHERE NOT is_latest
    UNION
    SELECT links.entry_id FROM links JOIN stale ON stale.entry_id = links.input_id
)
SELECT
    dataset, region, region_name, region_name_local, year, version,
    nullif(result, '') AS result, nullif(variant, '') AS variant
FROM catalog
WHERE is_latest AND entry_id IN (SELECT entry_id FROM stale);
