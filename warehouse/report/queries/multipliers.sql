-- One row a table. The script's FIGURES names the columns of `figures`.
SELECT
    dataset, region, year, any_value(version) AS version, any_value(unit) AS unit,
    any_value(basis) AS basis, any_value(interval_source) AS interval_source,
    list([sector, m.sector_name, m.sector_name_local] ORDER BY position) AS names,
    list([
        round(output, 4), round(output_multiplier, 4), round(output_multiplier_low, 4),
        round(output_multiplier_high, 4), round(value_added_multiplier, 4),
        round(backward_linkage, 4), round(forward_linkage, 4),
        -- A spread sector has the nation's mix, which is no finding about the region.
        (linkage_class = 'key' AND detail IN ('published', 'filled'))::INTEGER,
        round(value_added_multiplier_low, 4), round(value_added_multiplier_high, 4),
        (detail IN ('spread', 'doubtful'))::INTEGER
    ] ORDER BY position) AS figures
FROM (
    FROM multipliers SEMI JOIN chosen USING (dataset, region, year)
    -- One basis for a whole dataset, so that its provinces can be compared.
    QUALIFY basis = min(basis) OVER (PARTITION BY dataset)
) AS m
JOIN (
    SELECT dataset, region, year, sector, position FROM sectors
    QUALIFY row_number() OVER (PARTITION BY dataset, region, year, sector ORDER BY axis) = 1
) USING (dataset, region, year, sector)
GROUP BY dataset, region, year
ORDER BY dataset, region, year
