-- Each region's exports by whose value added they hold, and where it ends.
SELECT
    dataset, region, year, sum(gross_exports) AS gross_exports,
    sum(directly_absorbed) AS directly_absorbed,
    sum(forward_participation) AS passed_on, sum(backward_participation) AS imported,
    sum(foreign_value_added) AS foreign_value_added,
    sum(domestic_double_counted) + sum(foreign_double_counted) AS double_counted,
    sum(other_content) AS other_content
FROM value_chains SEMI JOIN chosen USING (dataset, region, year)
GROUP BY ALL
HAVING sum(gross_exports) > 0
ORDER BY dataset, region, year
