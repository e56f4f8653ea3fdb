-- _require_home: Internal. True if this file lies in the folder whose commits it reads; else an
--       error. A copy would show the original's figures.
-- DuckDB 1.1 may give a path as it was typed, and then only its last folders can be compared.
CREATE MACRO _require_home() AS (
    WITH opened AS (
        SELECT
            path,
            home.comment AS home,
            lower(replace(replace(path, '\', '/'), '/./', '/')) AS plain
        FROM duckdb_sequences() AS home
        JOIN duckdb_databases() USING (database_name)
        WHERE sequence_name = '_home' AND path IS NOT NULL
    ),
    folders AS (
        SELECT
            path,
            home,
            regexp_matches(plain, '^(/|[a-z]:/)') AND NOT contains(plain, '../') AS is_whole,
            trim(
                regexp_replace(plain, '^//\?/(unc/)?|^.*\.\./|^\./|(\.work/)?[^/]*$', '', 'g'), '/'
            ) AS found,
            trim(lower(home), '/') AS expected
        FROM opened
    )
    SELECT CASE
        WHEN count(*) = 0 THEN true
        ELSE error(
            min(path) || ' is a copy, and would read the warehouse at ' || arg_min(home, path)
            || '. Open the file there, or close this one and run `iow list` on its new folder'
        )
    END
    FROM folders
    WHERE found <> expected AND (is_whole OR NOT (found = '' OR ends_with(expected, '/' || found)))
);
