"""Frequency and severity regressions on categorical factors, fitted on tariff cells rather than on rows."""
