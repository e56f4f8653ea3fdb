-- _require_chain: Internal. True if the commits are one unbroken history; else an error.
-- It opens no file: a commit's seal is named commit-PARENT-ID-FILES.json. Those of format 1 have
-- no seal. The reminder of the last commit is written after it, and so is listed first.
CREATE MACRO _require_chain() AS (
    WITH paths AS (
        SELECT string_split(replace(file, '\', '/'), '/') AS parts
        FROM glob([_commits() || '/../.work/last-*', _commits() || '/*/*'])
    ),
    files AS MATERIALIZED (SELECT parts[-2] AS folder, parts[-1] AS name FROM paths),
    folders AS (
        SELECT
            folder,
            count(*) FILTER (name LIKE '%.parquet') AS parquet_files,
            count(*) FILTER (name LIKE 'commit%') AS manifests,
            max(name) FILTER (regexp_full_match(name, 'commit(-[0-9a-f]{16}){2}-\d+\.json')) AS seal
        FROM files
        WHERE folder NOT LIKE '.%' AND name NOT LIKE '.%'
            AND (name LIKE '%.parquet' OR name LIKE 'commit%')
        GROUP BY folder
    ),
    chain AS MATERIALIZED (
        SELECT
            *,
            printf('%06d', row_number() OVER (ORDER BY folder)) AS expected,
            lag(seal) OVER (ORDER BY folder) AS earlier_seal
        FROM folders
    ),
    faults AS (
        SELECT
            folder,
            CASE
                WHEN NOT regexp_full_match(folder, '[0-9]{6}') THEN folder || ' is no commit'
                WHEN folder <> expected THEN expected || ' is missing'
                WHEN manifests <> CASE WHEN seal IS NULL THEN 1 ELSE 2 END
                    OR seal NOT LIKE '%-' || parquet_files || '.json'
                    THEN folder || ' lacks a file, or holds one of another copy'
                WHEN earlier_seal IS NOT NULL
                    AND split_part(earlier_seal, '-', 3) IS DISTINCT FROM split_part(seal, '-', 2)
                    THEN folder || ' does not follow the commit before it'
            END AS fault
        FROM chain
        UNION ALL
        SELECT 'last', split_part(name, '-', 2) || ' is missing, or was replaced'
        FROM (SELECT name FROM files WHERE regexp_full_match(name, 'last-[0-9]{6}-[0-9a-f]{16}'))
        LEFT JOIN chain ON folder = split_part(name, '-', 2)
        WHERE folder IS NULL OR seal NOT LIKE 'commit-%-' || split_part(name, '-', 3) || '-%'
    )
    SELECT CASE
        WHEN count(fault) = 0 THEN true
        ELSE error(
            _commits() || '/' || arg_min(fault, folder)
            || '. If the folder is still being synced or copied, wait; else run `iow verify`'
        )
    END
    FROM faults
);
