-- How each dataset, and each dataset behind it, was made.
SELECT
    shown_dataset AS origin, dataset, method, parameters, unit, count(*) AS tables,
    strftime(max(created_at), '%Y-%m-%d') AS written,
    list(DISTINCT credit) FILTER (credit IS NOT NULL) AS credits
FROM (SELECT DISTINCT shown_dataset, dataset, region, year, version FROM behind)
JOIN tables_history USING (dataset, region, year, version)
LEFT JOIN (
    SELECT dataset, region, year, version, min(text) AS credit
    FROM notes_history
    WHERE topic = 'source'
    GROUP BY ALL
) USING (dataset, region, year, version)
GROUP BY origin, dataset, method, parameters, unit
ORDER BY origin, dataset <> origin, dataset
