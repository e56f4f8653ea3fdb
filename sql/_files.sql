-- _files: Internal. The rows of one kind of Parquet file, from every commit.
-- A warehouse of an earlier release may have no file of a kind; an empty query then stands in.
-- A commit's name is six digits, so a sync tool's copy of one is never read.
CREATE MACRO _files(content) AS TABLE
SELECT *
FROM query(coalesce(
    $STAND_IN,
    'FROM read_parquet(''' || replace(_commits(), '''', '''''') || '/' || repeat('[0-9]', 6)
    || '/' || content || '.parquet'', filename = true, hive_partitioning = false)'
));
