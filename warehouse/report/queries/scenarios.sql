-- The effects of each scenario, by sector or by final category. `effect` is a key of words.toml.
WITH effects AS (
    SELECT
        dataset, region, year, scenario, 'cost_of_living' AS effect, '%' AS unit,
        [category] AS name, price_change AS value
    FROM cost_of_living
    UNION ALL
    SELECT
        dataset, region, year, scenario, 'price_effects', '%',
        [sector, sector_name, sector_name_local], price_change
    FROM price_effects
    UNION ALL
    SELECT
        dataset, region, year, scenario, 'supply_effects', '%',
        [sector, sector_name, sector_name_local], output_change_percent
    FROM supply_effects
    UNION ALL
    SELECT
        dataset, region, year, scenario, 'impacts', unit,
        [sector, sector_name, sector_name_local], sum(output)
    FROM impacts
    GROUP BY ALL
)
SELECT
    dataset, region, year, scenario, effect, unit,
    list(name ORDER BY name) AS names, list(value ORDER BY name) AS figures
FROM effects SEMI JOIN chosen USING (dataset, region, year)
GROUP BY ALL
ORDER BY dataset, region, year, scenario, effect
