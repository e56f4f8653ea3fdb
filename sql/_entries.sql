-- _entries: Internal. Every version of every table and result, and when it was replaced.
-- A view must use this once, and before any other file. Commits only ever appear, so the files
-- listed later hold all that these entries name, and no reader sees half a commit.
CREATE MACRO _entries() AS TABLE
WITH indexed AS MATERIALIZED (
    SELECT * FROM _files('index') WHERE _require_home() AND _require_chain()
),
written AS (
    SELECT * FROM indexed
    UNION ALL
    -- Comparing file names lets DuckDB skip the files that an index covers.
    SELECT * FROM _files('entries')
    WHERE filename > (SELECT coalesce(max(filename), '') FROM indexed)
),
dated AS (
    SELECT
        *,
        least(
            min(commit_number) OVER (
                PARTITION BY dataset, region, year
                -- A dropped table hides its results too; a dropped result only itself.
                ORDER BY 2 * version + (dropped AND result = '')::INTEGER
                RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING
            ),
            lead(commit_number) OVER (
                PARTITION BY dataset, region, year, version, result, variant ORDER BY entry_id
            )
        ) AS replaced_in
    FROM written
)
SELECT
    e.* EXCLUDE (filename),
    e.replaced_in IS NULL AS is_latest,
    regexp_replace(
        e.filename, '\d+(.)[a-z]+\.parquet$', printf('%06d', e.commit_number) || '\1'
    ) AS folder,
    r.name AS region_name,
    r.name_local AS region_name_local,
    coalesce(r.parent, nullif(regexp_extract(e.region, '^(.*)-', 1), '')) AS parent
FROM dated AS e
LEFT JOIN _regions() AS r ON r.code = e.region
WHERE NOT e.dropped;
