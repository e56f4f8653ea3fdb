-- _content_files: Internal. Like _files, for the many rows that are joined to the entries.
-- DuckDB 2 guesses their number from commit 1, where most files are empty, and would then open
-- every file. Told that they are many, it opens only those that the entries name. DuckDB 1 needs
-- no such hint, and 1.1.0 does not know it.
CREATE MACRO _content_files(content) AS TABLE
SELECT *
FROM query(coalesce(
    $STAND_IN,
    'FROM read_parquet(''' || replace(_commits(), '''', '''''') || '/' || repeat('[0-9]', 6)
    || '/' || content || '.parquet'', filename = true, hive_partitioning = false'
    || CASE WHEN version() LIKE 'v1.%' THEN ')' ELSE ', explicit_cardinality = 10000000)' END
));
