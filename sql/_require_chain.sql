-- _require_chain: Internal. True if the commits are one unbroken history; else an error.
-- It opens no file. A commit's seal is named commit-PARENT-ID-FILES.json, with the parent at places
-- 8 to 23 and the id at 25 to 40; commits of format 1 have none. The reminder of the last commit,
-- last-NUMBER-ID, is written after it, and so is listed first.
-- Every query plans this anew, so it is kept to one grouping and one window.
CREATE MACRO _require_chain() AS (
    SELECT CASE
        WHEN count(fault) = 0 THEN true
        ELSE error(
            _commits() || '/' || min(fault)
            || '. If the folder is still being synced or copied, wait; else run `iow verify`'
        )
    END
    FROM (
        SELECT CASE
            WHEN length(folder) <> 6 THEN folder || ' is no commit'
            WHEN manifests = 0 OR folder <> printf('%06d', row_number() OVER in_order)
                THEN printf('%06d is missing', row_number() OVER in_order)
            WHEN manifests <> 1 + (seal IS NOT NULL)::INTEGER OR seal[42:-6] <> parts::VARCHAR
                THEN folder || ' lacks a file, or holds one of another copy'
            WHEN lag(seal[25:40]) OVER in_order <> coalesce(seal[8:23], '')
                THEN folder || ' does not follow the commit before it'
            WHEN seal[25:40] <> remembered OR seal[25:40] <> also_remembered
                THEN folder || ' has taken the place of another commit'
        END AS fault
        FROM (
            SELECT
                CASE WHEN name LIKE 'last-%' THEN name[6:11] ELSE path[-2] END AS folder,
                count(CASE WHEN name LIKE '%.parquet' THEN 1 END) AS parts,
                count(CASE WHEN name LIKE 'commit%' THEN 1 END) AS manifests,
                max(CASE WHEN name LIKE 'commit-%' AND name[41] = '-' THEN name END) AS seal,
                min(CASE WHEN name LIKE 'last-%' THEN name[13:] END) AS remembered,
                max(CASE WHEN name LIKE 'last-%' THEN name[13:] END) AS also_remembered
            FROM (
                SELECT parse_path(file) AS path, path[-1] AS name
                FROM glob([
                    _commits() || '/../.work/last-??????-????????????????',
                    _commits() || '/[!.]*/[!.]*'
                ])
            )
            GROUP BY 1
            HAVING parts + manifests > 0 OR remembered IS NOT NULL
        )
        WINDOW in_order AS (ORDER BY folder)
    )
);
