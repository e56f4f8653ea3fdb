-- _files: Internal. The rows of one kind of Parquet file, from every commit.
CREATE MACRO _files(content) AS TABLE
SELECT *
FROM read_parquet(
    '$COMMITS' || '/*/' || content || '.parquet', filename = true, hive_partitioning = false
);
