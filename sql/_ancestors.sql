-- _ancestors: Internal. Each region with every region that it lies in.
CREATE MACRO _ancestors() AS TABLE
WITH RECURSIVE named AS MATERIALIZED (SELECT code, parent FROM _regions()),
chain AS (
    SELECT region, parent AS ancestor FROM regions WHERE parent IS NOT NULL
    UNION
    SELECT region, coalesce(named.parent, nullif(regexp_extract(ancestor, '^(.*)-', 1), ''))
    FROM chain LEFT JOIN named ON named.code = chain.ancestor
)
SELECT region, ancestor FROM chain WHERE ancestor <> region;
