-- _rows_while_inputs_last: Internal. Like _rows, for results that speak of several tables: a new
--       version of any of them outdates the result.
CREATE MACRO _rows_while_inputs_last(content) AS TABLE
WITH catalog AS MATERIALIZED (SELECT * FROM _entries()),
outdated AS (
    SELECT links.entry_id, min(source.replaced_in) AS replaced_in
    FROM (SELECT entry_id, unnest(inputs) AS link FROM catalog WHERE result <> '') AS links
    JOIN catalog AS source ON source.entry_id = links.link.entry_id
    WHERE NOT links.link.pinned
    GROUP BY links.entry_id
)
SELECT
    e.* REPLACE (
        least(e.replaced_in, o.replaced_in) AS replaced_in,
        e.is_latest AND o.replaced_in IS NULL AS is_latest
    ),
    c.* EXCLUDE (entry_id, dataset, region, year, version, filename)
FROM catalog AS e
JOIN _files(content) AS c ON c.entry_id = e.entry_id
LEFT JOIN outdated AS o ON o.entry_id = e.entry_id;
