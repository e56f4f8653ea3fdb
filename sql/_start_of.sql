-- _start_of: Internal. When a year begins, in Gregorian years. 1300 to 1499 are Solar Hijri.
CREATE MACRO _start_of(any_year) AS
any_year + CASE WHEN any_year BETWEEN 1300 AND 1499 THEN 621.22::DOUBLE ELSE 0 END;
