-- _rows: Internal. The rows of one kind of content, each with its entry.
CREATE MACRO _rows(content) AS TABLE
SELECT e.*, c.* EXCLUDE (entry_id, dataset, region, year, version, filename)
FROM _entries() AS e
-- The entry alone would do; the address and the file name let a filter skip row groups and files.
JOIN _content_files(content) AS c
    ON c.entry_id = e.entry_id
    AND c.dataset = e.dataset
    AND c.region = e.region
    AND c.year = e.year
    AND c.filename = e.folder || content || '.parquet';
