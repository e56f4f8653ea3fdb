-- _files: Internal. The rows of one kind of Parquet file, from every commit.
-- A warehouse of an earlier release may have no file of a kind; an empty query then stands in.
CREATE MACRO _files(content) AS TABLE
SELECT *
FROM query(coalesce(
    $STAND_IN,
    'FROM read_parquet(''' || replace(_commits(), '''', '''''') || '/*/' || content
    || '.parquet'', filename = true, hive_partitioning = false)'
));
