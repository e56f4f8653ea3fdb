-- export_changes: The make-up of each region's exports against the nearest earlier year.
--   domestic_value_added_share: Domestic value added over gross exports.
--   domestic_value_added_share_change: That share less the earlier one.
--   vertical_specialization: Import content over gross exports.
--   vertical_specialization_change: That share less the earlier one.
CREATE VIEW export_changes AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    lag(year) OVER earlier AS previous_year,
    domestic_value_added_share,
    domestic_value_added_share - lag(domestic_value_added_share) OVER earlier
        AS domestic_value_added_share_change,
    vertical_specialization,
    vertical_specialization - lag(vertical_specialization) OVER earlier
        AS vertical_specialization_change
FROM export_summary
WINDOW earlier AS (PARTITION BY dataset, region ORDER BY _start_of(year));
