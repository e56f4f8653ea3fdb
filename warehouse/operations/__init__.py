"""One module a topic. An operation pulls tables out, calls `ioanalytics`, and commits once."""
